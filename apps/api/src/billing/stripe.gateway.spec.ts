import { once } from 'node:events';
import { createServer } from 'node:http';
import { withCallScope } from '#platform';
import { StripeGateway } from './stripe.gateway.ts';

/** Runs `work` for a request that ends while Stripe is working on its call number `lastCall`. */
async function endingAtCall(lastCall, body, work) {
  const request = new AbortController();
  let calls = 0;
  const server = createServer((_call, response) => {
    if (++calls === lastCall) request.abort(new Error('Gone'));
    response.end(JSON.stringify(body(calls)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const STRIPE_API_URL = `http://127.0.0.1:${server.address().port}`;
  const gateway = new StripeGateway({ STRIPE_SECRET_KEY: 'sk_test_local_1', STRIPE_API_URL });
  const outcome = await withCallScope(
    () => request.signal,
    () => work(gateway).catch((error) => error.message),
  );
  server.close().closeAllConnections();
  return { outcome, calls };
}

it('neither retries a read nor asks for further pages once the request has ended', async () => {
  const page = (call) => ({
    object: 'list',
    has_more: call < 9,
    data: [{ id: `evt_${call}`, type: 'ping', data: {} }],
  });
  const result = await endingAtCall(2, page, (gateway) => gateway.listChangedPayments(new Date(0)));
  expect(result).toEqual({ outcome: 'Gone', calls: 2 });
});

it('waits for the answer to a write', async () => {
  const refund = (gateway) => gateway.createRefund('pi_1', { id: 'r', amountCents: 1 });
  expect(await endingAtCall(1, () => ({ id: 're_1' }), refund)).toEqual({ outcome: 're_1', calls: 1 });
});
