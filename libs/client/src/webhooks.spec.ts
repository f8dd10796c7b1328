import { createHmac } from 'node:crypto';
import * as fc from 'fast-check';
import { verifyWebhook } from './webhooks.ts';

const secret = 'whsec_current';
const body = '{"job_id": "1", "filename": "Für Elise.wav"}';
const now = () => Math.floor(Date.now() / 1000);
const mac = (time, key = secret, text = body) => createHmac('sha256', key).update(`${time}.${text}`).digest('hex');
const header = (time = now()) => `t=${time},v1=${mac(time)}`;
const outcome = (delivery) =>
  verifyWebhook({ body, secret, signature: header(), ...delivery }).then(
    () => 'accepted',
    (error) => error.code ?? error.name,
  );

it('gives the job, from text or from bytes within a larger buffer', async () => {
  const padded = Buffer.from(`xx${body}yy`).subarray(2, -2);
  for (const form of [body, padded, Uint8Array.from(padded).buffer]) {
    expect(await verifyWebhook({ body: form, secret, signature: header() })).toEqual(JSON.parse(body));
  }
});

it('accepts any one of several signatures, and skips other schemes', async () => {
  const time = now();
  const signature = `t=${time}, v0=zz, v1=${mac(time, 'whsec_old')}, v1=${mac(time)}`;
  expect(await outcome({ signature })).toBe('accepted');
  expect(await outcome({ signature, secret: 'whsec_old' })).toBe('accepted');
  expect(await outcome({ signature, secret: 'whsec_other' })).toBe('signature_mismatch');
  expect(await outcome({ signature: `t=${time},v0=${mac(time)}` })).toBe('signature_missing');
});

it('refuses a time outside the tolerance, on either side', async () => {
  expect(await outcome({ signature: header(now() - 400) })).toBe('signature_expired');
  expect(await outcome({ signature: header(now() + 400) })).toBe('signature_expired');
  expect(await outcome({ signature: header(now() - 400), toleranceSeconds: 900 })).toBe('accepted');
  expect(await outcome({ toleranceSeconds: NaN })).toBe('signature_expired');
});

it('refuses an old delivery under a fresh time', async () => {
  expect(await outcome({ signature: `t=${now()},v1=${mac(now() - 400)}` })).toBe('signature_mismatch');
  expect(await outcome({ signature: `${header(now() - 400)},t=${now()}` })).toBe('signature_missing');
});

it("tells the receiver's own mistakes from forgeries", async () => {
  expect(await outcome({ body: JSON.parse(body) })).toBe('TypeError');
  expect(await outcome({ secret: undefined })).toBe('TypeError');
  expect(await outcome({ signature: undefined })).toBe('signature_missing');
});

it('refuses every changed bit of the body, and every made-up header', async () => {
  const check = fc.asyncProperty(fc.nat(), fc.nat(7), fc.string(), async (position, bit, signature) => {
    const changed = Buffer.from(body);
    changed[position % changed.length] ^= 1 << bit;
    expect(await outcome({ body: changed })).toBe('signature_mismatch');
    expect(await outcome({ signature })).toBe('signature_missing');
  });
  await fc.assert(check, { seed: 7, numRuns: 50 });
});
