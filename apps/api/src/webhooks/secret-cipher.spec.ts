import * as fc from 'fast-check';
import { z } from 'zod';
import { SecretCipher } from './secret-cipher.ts';
import { webhooksConfigShape, webhooksProductionRules } from './webhooks-config.ts';

const SECRET = `whsec_${'5a'.repeat(24)}`;
const settingsWith = (settings) => z.object(webhooksConfigShape).parse(settings);
const cipherWith = ({ SESSION_SECRET = 'session', SESSION_EXTRA_SECRETS = [], ...settings } = {}) =>
  new SecretCipher({ ...settingsWith(settings), SESSION_SECRET, SESSION_EXTRA_SECRETS });

it('hides a secret anew each time, and opens it for its owner only', () => {
  const cipher = cipherWith();
  const [first, second] = [cipher.seal(SECRET, 'owner'), cipher.seal(SECRET, 'owner')];
  expect(first).not.toBe(second);
  expect(first).not.toContain('5a5a5a');
  expect([cipher.tryOpen(first, 'owner'), cipher.tryOpen(first, 'other')]).toEqual([SECRET, undefined]);
});

it('opens nothing that has been altered or cut short', () => {
  const cipher = cipherWith();
  const sealed = cipher.seal(SECRET, 'owner');
  fc.assert(
    // The last character has spare bits.
    fc.property(fc.nat(sealed.length - 2), (at) => {
      const altered = sealed.slice(0, at) + (sealed[at] === 'A' ? 'B' : 'A') + sealed.slice(at + 1);
      expect([altered, sealed.slice(0, at)].map((text) => cipher.tryOpen(text, 'owner'))).toEqual([
        undefined,
        undefined,
      ]);
    }),
    { seed: 1 },
  );
});

it.each([
  ['gets a key of its own', {}, { WEBHOOK_ENCRYPTION_SECRET: 'new' }],
  ['rotates its session secret', {}, { SESSION_SECRET: 'new', SESSION_EXTRA_SECRETS: ['session'] }],
  ['retires a leaked session secret', {}, { SESSION_SECRET: 'new', WEBHOOK_ENCRYPTION_EXTRA_SECRETS: 'session' }],
  [
    'has a key, and replaces its session secret',
    { WEBHOOK_ENCRYPTION_SECRET: 'key' },
    { WEBHOOK_ENCRYPTION_SECRET: 'key', SESSION_SECRET: 'new' },
  ],
])('still opens it when a deployment %s', (_, before, after) => {
  expect(cipherWith(after).open({ secret: cipherWith(before).seal(SECRET, 'owner'), userId: 'owner' })).toBe(SECRET);
});

it('names the setting to mend when the key is gone', () => {
  const stored = { secret: cipherWith().seal(SECRET, 'owner'), userId: 'owner' };
  expect(() => cipherWith({ SESSION_SECRET: 'new' }).open(stored)).toThrow('WEBHOOK_ENCRYPTION_EXTRA_SECRETS');
});

it('takes no key or a strong one in production', () => {
  const strong = 'q7Lw0ZkT3vYb9RdN5xHs1MfC8uGj2PaE';
  const faultsWith = (WEBHOOK_ENCRYPTION_SECRET) => [
    ...webhooksProductionRules(settingsWith({ WEBHOOK_ENCRYPTION_SECRET })),
  ];
  expect([undefined, strong, 'short', `${strong},x`].map((key) => faultsWith(key).length)).toEqual([0, 0, 1, 1]);
});
