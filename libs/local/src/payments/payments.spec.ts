import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import Stripe from 'stripe';
import { eventually } from '#testing/eventually';
import { closeServer, listenOnLoopback, loopbackUrl } from '../system/loopback.ts';
import { startLocalPayments } from './local-payments.ts';
import { startPayments } from './payments.ts';

let directory, payments;

beforeEach(async () => (directory = await mkdtemp(join(tmpdir(), 'stemhouse-payments-'))));
afterEach(async () => {
  await payments.stop();
  await rm(directory, { recursive: true });
});

function client(key = payments.environment.STRIPE_SECRET_KEY) {
  const { hostname: host, port } = new URL(payments.url);
  return new Stripe(key, { host, port, protocol: 'http', telemetry: false });
}

const createSession = (name = 'Pack', terms = {}) =>
  client().checkout.sessions.create({
    ...terms,
    mode: 'payment',
    line_items: [{ quantity: 1, price_data: { currency: 'usd', unit_amount: 1900, product_data: { name } } }],
    success_url: 'http://127.0.0.1:1/yes',
    cancel_url: 'http://127.0.0.1:1/no',
    expires_at: Math.floor(Date.now() / 1000) + 3600,
  });

const press = (url, action) => fetch(url, { method: 'POST', body: `action=${action}`, redirect: 'manual' });

it('shows a labelled page on which text stays text, and that pays once', async () => {
  payments = await startPayments();
  const { url } = await createSession('<b>Pack</b>');
  const html = await (await fetch(url)).text();
  expect(html).toMatch(/Local test checkout.*Pay \$19\.00/s);
  expect(html).not.toMatch(/<b>|<script/);
  await press(url, 'pay');
  expect((await press(url, 'pay')).headers.get('location')).toBe('http://127.0.0.1:1/yes');
  expect(payments.takeEvents().map(({ type }) => type)).toEqual(['checkout.session.completed']);
});

it('clears a delayed payment and expires an open session as time passes', async () => {
  payments = await startPayments();
  const [delayed, idle] = [await createSession(), await createSession()];
  await press(delayed.url, 'pay_delayed');
  payments.account.find(delayed.id).clearsAt -= 10;
  payments.account.find(idle.id).session.expires_at -= 3600;
  await eventually(async () => expect((await fetch(idle.url)).status).toBe(410));
  expect((await press(idle.url, 'pay')).status).toBe(410);
  expect((await client().checkout.sessions.retrieve(delayed.id)).payment_status).toBe('paid');
});

it('refuses a product with no tax code unless Managed Payments is turned off', async () => {
  payments = await startPayments({ hasManagedPayments: true });
  await expect(createSession()).rejects.toThrow(/Managed Payments/);
  expect((await createSession('Pack', { managed_payments: { enabled: false } })).status).toBe('open');
});

it('refuses another key', async () => {
  payments = await startPayments();
  await expect(client('sk_test_other').events.list()).rejects.toThrow(Stripe.errors.StripeAuthenticationError);
});

it('after a restart, delivers what was undelivered until it is accepted, and can still refund', async () => {
  const stateFile = join(directory, 'payments.json');
  payments = await startPayments({ stateFile });
  const { id, url } = await createSession();
  await press(url, 'pay');
  await payments.stop();

  const received = [];
  const receiver = createServer(async (request, response) => {
    const [body, signature] = [await buffer(request), request.headers['stripe-signature']];
    received.push(Stripe.webhooks.constructEvent(body, signature, payments.environment.STRIPE_WEBHOOK_SECRET).type);
    response.writeHead(received.length === 1 ? 503 : 200).end();
  });
  payments = await startPayments({ stateFile, webhookUrl: loopbackUrl(await listenOnLoopback(receiver)) });
  try {
    await eventually(() => expect(payments.account.state.undeliveredEventIds).toEqual([]));
    expect(received).toEqual(['checkout.session.completed', 'checkout.session.completed']);
    const { payment_intent } = await client().checkout.sessions.retrieve(id);
    expect(await client().refunds.create({ payment_intent, amount: 1900 })).toMatchObject({ status: 'succeeded' });
  } finally {
    await closeServer(receiver);
  }
});

it('stays out of the way of a user’s own Stripe key', async () => {
  const environment = { STRIPE_SECRET_KEY: 'sk_test_theirs' };
  payments = await startLocalPayments('http://127.0.0.1:1', { dataDirectory: directory, environment });
  expect(payments.environment).toEqual({});
});
