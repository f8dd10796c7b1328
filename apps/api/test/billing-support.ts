import { startPayments } from '#local';
import { createLogger, loadConfig } from '#platform';
import { Deployment } from '#testing/deployment';
import { apiConfigSchema } from '../src/api-config.ts';
import { PaymentSweepService } from '../src/billing/payment-sweep.service.ts';
import { PurchaseRefundsService } from '../src/billing/purchase-refunds.service.ts';
import { PurchasesService } from '../src/billing/purchases.service.ts';
import { SettlementService } from '../src/billing/settlement.service.ts';
import { StripeGateway } from '../src/billing/stripe.gateway.ts';

export const WEBHOOK = '/v1/billing/webhooks/stripe';

/** The header spares a test the SDK's pauses between retries. */
export const OUTAGE = {
  status: 503,
  json: '{"error":{"type":"api_error","message":"Down."}}',
  headers: { 'stripe-should-retry': 'false' },
};

/** A deployment that talks to the stand-in. No event is sent, and no sweep runs, unless the test says so. */
export async function startShop(workerQueues = null) {
  const payments = await startPayments({ hasManagedPayments: true });
  const environment = {
    ...payments.environment,
    CREDIT_PACKS: 'small:40:500,odd-lot:7:999',
    BILLING_SWEEP_SECONDS: '3600',
  };
  const deployment = await Deployment.start({ workerQueues, environment });
  const { client } = deployment.database;

  /** The services as one more replica would hold them. */
  function servicesWith(changes = {}) {
    const config = loadConfig(apiConfigSchema, { ...deployment.environment, ...changes });
    const logger = createLogger('test', 'silent');
    const { database } = deployment;
    const stripe = new StripeGateway(config);
    const settlement = new SettlementService(database, stripe);
    return {
      purchases: new PurchasesService(config, logger, database, stripe, settlement),
      refunds: new PurchaseRefundsService(database, stripe, settlement),
      sweeper: new PaymentSweepService(config, logger, database, stripe, settlement),
    };
  }
  const services = servicesWith();

  async function startCheckout(pack_id = 'small', buyer = undefined) {
    const user = buyer ?? (await deployment.createUser({ plan: 'free', credits: 0 }));
    const { status, body } = await user.post('/v1/billing/checkout-session', { pack_id });
    expect(status).toBe(201);
    const checkout = payments.account.find(body.url.split('/').at(-1));
    const read = async () => (await user.get(`/v1/billing/purchases/${body.purchase_id}`)).body;
    return { user, id: body.purchase_id, url: body.url, checkout, read };
  }

  const send = (event, url = deployment.anonymous.url) => payments.sendEvent(event, url + WEBHOOK);

  async function deliver(events = payments.takeEvents()) {
    for (const event of events) expect(await send(event)).toBe(200);
  }

  return {
    payments,
    account: payments.account,
    deployment,
    ...services,
    servicesWith,
    startCheckout,
    send,
    deliver,
    async buy(pack, buyer) {
      const order = await startCheckout(pack, buyer);
      payments.account.pay(order.checkout);
      await deliver();
      return order;
    },
    /** Brings the next scan, and the given purchases' next checks, forward to now. */
    async makeDue(...ids) {
      const past = new Date(0);
      await client.stripeEventScan.updateMany({ data: { nextScanAt: past } });
      await client.purchase.updateMany({
        where: { id: { in: ids }, nextCheckAt: { not: null } },
        data: { nextCheckAt: past },
      });
    },
    async sweep() {
      await services.sweeper.scanEvents('local');
      while (await services.sweeper.checkDuePurchase('local'));
    },
    /** Clears what one test leaves for the next. */
    reset() {
      payments.intercept(undefined);
      payments.takeEvents();
      payments.account.state.events.length = 0;
    },
    async stop() {
      await deployment.stop();
      await payments.stop();
    },
  };
}

export const planOf = async (user) => (await user.get('/v1/me')).body.plan;

export const ledgerOf = async (user) => (await user.ledger()).map(({ kind, amount }) => `${kind} ${amount}`);

/** Works out the answer to the next matching request at once, but keeps it back until `release`. */
export function holdNextAnswer(payments, method, path) {
  const [held, released] = [Promise.withResolvers(), Promise.withResolvers()];
  payments.intercept(async (request, answer) => {
    const result = answer();
    if (request.method !== method || !request.path.startsWith(path)) return result;
    payments.intercept(undefined);
    held.resolve();
    await released.promise;
    return result;
  });
  return { held: held.promise, release: released.resolve };
}
