import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { messageOf } from '../system/errors.ts';
import { closeServer, listenOnLoopback, loopbackUrl } from '../system/loopback.ts';
import { readJsonIfPresent, writePrivateJson } from '../system/private-files.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { serveCheckout } from './checkout-page.ts';
import { type AccountState, type Checkout, newId, type PaymentEvent, Refusal } from './records.ts';
import { type ApiAnswer, type ApiRequest, errorAnswer, StripeApi } from './stripe-api.ts';
import { TestAccount } from './test-account.ts';
import { sendEvent, type SendOptions } from './webhook-sender.ts';

const TICK_MS = 500;

const stateSchema: z.ZodType<AccountState> = z.object({
  checkouts: z.array(z.custom<Checkout>()),
  events: z.array(z.custom<PaymentEvent>()),
  undeliveredEventIds: z.array(z.string()),
});

export interface PaymentsOptions {
  /** Keeps the account over a restart. */
  stateFile?: string;
  /** Gets every event until it accepts it. Left out, events wait for `takeEvents`. */
  webhookUrl?: string;
  /** Like the Stripe accounts on which Managed Payments applies to every session that does not turn it off. */
  hasManagedPayments?: boolean;
  onNotice?: (text: string) => void;
}

/** Stands between the API and the account, to delay, lose or replace an answer. */
export type Interceptor = (request: ApiRequest, answer: () => ApiAnswer) => ApiAnswer | Promise<ApiAnswer>;

export interface LocalPayments extends Stoppable {
  url: string;
  /** The settings that point the API here. */
  environment: { STRIPE_SECRET_KEY: string; STRIPE_WEBHOOK_SECRET: string; STRIPE_API_URL: string };
  account: TestAccount;
  /** Hands over the undelivered events, to be sent in any order, many times or never. */
  takeEvents: () => PaymentEvent[];
  sendEvent: (event: PaymentEvent, url: string, options?: SendOptions) => Promise<number>;
  intercept: (interceptor: Interceptor | undefined) => void;
  forgetIdempotencyKeys: () => void;
}

/** A stand-in for Stripe on loopback: the API calls that Stemhouse makes, checkout and receipt pages, and signed events. */
export function startPayments(options: PaymentsOptions = {}): Promise<LocalPayments> {
  const { stateFile, webhookUrl, hasManagedPayments = false, onNotice } = options;
  return startWithTeardown(async (teardown) => {
    const kept = stateFile === undefined ? undefined : await readJsonIfPresent(stateFile, stateSchema);
    const state = kept ?? { checkouts: [], events: [], undeliveredEventIds: [] };
    let changed = false;
    let saving = Promise.resolve();
    const save = (): Promise<void> => {
      if (stateFile === undefined || !changed) return saving;
      changed = false;
      saving = saving
        .then(() => writePrivateJson(stateFile, state))
        .catch((error: unknown) => onNotice?.(`Test payments could not be saved: ${messageOf(error)}`));
      return saving;
    };
    teardown.add(save);

    const account = new TestAccount(state, () => (changed = true));
    const server = createServer();
    const url = loopbackUrl(await listenOnLoopback(server));
    teardown.add(() => closeServer(server));
    const api = new StripeApi(account, url, hasManagedPayments);
    const environment = {
      STRIPE_SECRET_KEY: newId('sk_test_local'),
      STRIPE_WEBHOOK_SECRET: newId('whsec'),
      STRIPE_API_URL: url,
    };
    let interceptor: Interceptor | undefined;

    async function answerApi(request: ApiRequest, authorization: string | undefined): Promise<ApiAnswer> {
      if (authorization !== `Bearer ${environment.STRIPE_SECRET_KEY}`) {
        return errorAnswer(new Refusal('Invalid API key.', 401));
      }
      return interceptor ? interceptor(request, () => api.answer(request)) : api.answer(request);
    }

    async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
      const { method = 'GET', headers } = request;
      const { pathname: path, searchParams } = new URL(request.url ?? '/', url);
      const parameters = method === 'POST' ? new URLSearchParams(await text(request)) : searchParams;
      if (!path.startsWith('/v1/')) {
        const page = serveCheckout(account, { method, path, parameters });
        await save();
        response.writeHead(page.status, page.headers).end(page.body);
        return;
      }
      const idempotencyKey = headers['idempotency-key']?.toString();
      const answer = await answerApi({ method, path, parameters, idempotencyKey }, headers.authorization);
      await save();
      response.writeHead(answer.status, { 'content-type': 'application/json', ...answer.headers }).end(answer.json);
    }
    server.on('request', (request, response) => void handle(request, response).catch(() => response.destroy()));

    const undelivered = (): PaymentEvent[] => state.events.filter(({ id }) => state.undeliveredEventIds.includes(id));
    const markDelivered = (event: PaymentEvent): PaymentEvent => {
      state.undeliveredEventIds = state.undeliveredEventIds.filter((id) => id !== event.id);
      changed = true;
      return event;
    };
    const send: LocalPayments['sendEvent'] = (event, to, options) =>
      sendEvent(event, to, environment.STRIPE_WEBHOOK_SECRET, options);

    teardown.add(
      repeat(async (signal) => {
        account.catchUp();
        await save();
        if (webhookUrl === undefined) return;
        for (const event of undelivered()) {
          if ((await send(event, webhookUrl, { signal }).catch(() => undefined)) === 200) markDelivered(event);
        }
      }),
    );

    return {
      url,
      environment,
      account,
      takeEvents: () => undelivered().map(markDelivered),
      sendEvent: send,
      intercept: (next) => void (interceptor = next),
      forgetIdempotencyKeys: () => api.forgetIdempotencyKeys(),
    };
  });
}

/** Returns the function that stops it. */
function repeat(step: (signal: AbortSignal) => Promise<void>): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async () => {
    while (await sleep(TICK_MS, true, { signal }).catch(() => false)) await step(signal);
  })();
  return () => {
    stopping.abort();
    return running;
  };
}
