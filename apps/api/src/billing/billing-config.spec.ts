import { z } from 'zod';
import { loadConfig } from '#platform';
import { billingConfigShape, billingProductionRules, checkoutModeOf, hasLiveStripeKey } from './billing-config.ts';

const load = (environment) => loadConfig(z.object(billingConfigShape), environment);
const secret = { STRIPE_WEBHOOK_SECRET: 'whsec_1' };

it.each([
  [{}, undefined, false, []],
  [{ STRIPE_SECRET_KEY: 'sk_live_1\n', ...secret }, 'live', true, []],
  [{ STRIPE_SECRET_KEY: 'rk_live_1', ...secret }, 'live', true, []],
  [{ STRIPE_SECRET_KEY: 'sk_test_1', ...secret }, 'test', false, []],
  [{ STRIPE_SECRET_KEY: 'sk_live_1' }, 'live', true, ['STRIPE_WEBHOOK_SECRET']],
  [secret, undefined, false, ['STRIPE_SECRET_KEY']],
  [
    { STRIPE_SECRET_KEY: 'sk_test_local_1', STRIPE_API_URL: 'http://127.0.0.1:1', ...secret },
    'local',
    false,
    ['STRIPE_API_URL', 'STRIPE_SECRET_KEY'],
  ],
])('reads %j as mode %s, live %s, with production refusing %j', (environment, mode, live, refused) => {
  const config = load(environment);
  expect([checkoutModeOf(config), hasLiveStripeKey(config)]).toEqual([mode, live]);
  expect([...billingProductionRules(config)].map(([setting]) => setting)).toEqual(refused);
});

it.each([
  ['STRIPE_SECRET_KEY', 'pk_live_1'],
  ['STRIPE_WEBHOOK_SECRET', 'we_1'],
  ['CREDIT_PACKS', 'starter:40:5.00'],
  ['BILLING_CURRENCY', 'dollars'],
  ['BILLING_CURRENCY', 'isk'],
])('names %s when it is %s', (name, value) => {
  expect(() => load({ [name]: value })).toThrow(name);
});

it.each(['EUR', 'gbp', 'jpy'])('takes %s', (code) => {
  expect(load({ BILLING_CURRENCY: code }).BILLING_CURRENCY).toBe(code.toLowerCase());
});
