import * as fc from 'fast-check';
import { secondsFromNow } from '#platform';
import { TokenSigner } from './token-signer.ts';

const signer = new TokenSigner({ SESSION_SECRET: 'one', SESSION_EXTRA_SECRETS: [] });
const claims = { sub: 'user', sid: 'session' };

it('accepts a token until it expires', async () => {
  expect(await signer.verify('access', await signer.sign('access', claims, secondsFromNow(600)))).toMatchObject(claims);
  expect(await signer.verify('access', await signer.sign('access', claims, secondsFromNow(-1)))).toBeUndefined();
});

it('refuses a token with any part replaced, and never throws', async () => {
  const parts = (await signer.sign('access', claims, secondsFromNow(600))).split('.');
  const header = JSON.parse(Buffer.from(parts[0], 'base64url').toString());
  const oddHeader = fc
    .tuple(fc.constantFrom('alg', 'kid', 'typ', 'crit', 'b64'), fc.jsonValue())
    .map(([name, value]) => Buffer.from(JSON.stringify({ ...header, [name]: value })).toString('base64url'));
  const property = fc.asyncProperty(fc.nat(2), fc.oneof(fc.string({ unit: 'binary' }), oddHeader), async (at, part) => {
    expect(await signer.verify('access', parts.with(at, part).join('.'))).toBeUndefined();
  });
  await fc.assert(property, { seed: 3, numRuns: 400 });
});
