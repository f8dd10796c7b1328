import type Stripe from 'stripe';
import { type Checkout, chargeIdOf, nowInSeconds, Refusal } from './records.ts';
import { CHECKOUT_PATH, RECEIPT_PATH } from './checkout-page.ts';
import type { TestAccount } from './test-account.ts';

export interface ApiRequest {
  method: string;
  path: string;
  /** From the query or the form, under Stripe's flat names such as `metadata[key]`. */
  parameters: URLSearchParams;
  idempotencyKey: string | undefined;
}

export interface ApiAnswer {
  status: number;
  json: string;
  headers?: Record<string, string>;
}

const SESSIONS = '/v1/checkout/sessions';

export function errorAnswer({ status, type, message }: Refusal): ApiAnswer {
  return { status, json: JSON.stringify({ error: { type, message } }) };
}

/** The part of Stripe's API that Stemhouse calls. */
export class StripeApi {
  readonly #account: TestAccount;
  readonly #origin: string;
  readonly #hasManagedPayments: boolean;
  readonly #answersByKey = new Map<string, { request: string; answer: ApiAnswer }>();

  constructor(account: TestAccount, origin: string, hasManagedPayments: boolean) {
    this.#account = account;
    this.#origin = origin;
    this.#hasManagedPayments = hasManagedPayments;
  }

  answer(request: ApiRequest): ApiAnswer {
    const { idempotencyKey: key, path, parameters } = request;
    if (key === undefined) return this.#run(request);
    const fingerprint = `${path}?${parameters.toString()}`;
    const first = this.#answersByKey.get(key) ?? { request: fingerprint, answer: this.#run(request) };
    this.#answersByKey.set(key, first);
    if (first.request === fingerprint) return first.answer;
    return errorAnswer(new Refusal('This key was first used with other parameters.', 400, 'idempotency_error'));
  }

  /** As Stripe may after 24 hours. */
  forgetIdempotencyKeys(): void {
    this.#answersByKey.clear();
  }

  #run(request: ApiRequest): ApiAnswer {
    try {
      return { status: 200, json: JSON.stringify(this.#route(request)) };
    } catch (error) {
      if (error instanceof Refusal) return errorAnswer(error);
      throw error;
    }
  }

  #route({ method, path, parameters }: ApiRequest): object {
    if (method === 'GET' && path.startsWith(`${SESSIONS}/`)) {
      return this.#present(this.#require(path.slice(SESSIONS.length + 1)), parameters);
    }
    const payment = (): Checkout => this.#require(text(parameters, 'payment_intent'));
    switch (`${method} ${path}`) {
      case `POST ${SESSIONS}`:
        return this.#present(this.#openSession(parameters), parameters);
      case `GET ${SESSIONS}`:
        return page([this.#account.find(text(parameters, 'payment_intent'))?.session ?? []].flat(), path, parameters);
      case 'POST /v1/refunds':
        return this.#account.refund(payment(), {
          amount: whole(parameters, 'amount'),
          metadata: nested(parameters, 'metadata'),
        });
      case 'GET /v1/refunds':
        return page(payment().refunds, path, parameters);
      case 'GET /v1/disputes':
        return page(payment().disputes, path, parameters);
      case 'GET /v1/events': {
        const types = Object.values(nested(parameters, 'types'));
        const since = whole(parameters, 'created[gte]');
        const events = this.#account.state.events.filter(
          ({ type, created }) => types.includes(type) && created >= since,
        );
        return page(events, path, parameters);
      }
      default:
        throw new Refusal(`The local test checkout does not offer ${method} ${path}.`, 404);
    }
  }

  #openSession(parameters: URLSearchParams): Checkout {
    const price = 'line_items[0][price_data]';
    const isManaged = (parameters.get('managed_payments[enabled]') ?? String(this.#hasManagedPayments)) === 'true';
    if (isManaged && !parameters.has(`${price}[product_data][tax_code]`)) {
      throw new Refusal('Managed Payments is on for this session, and needs a tax code for each product.');
    }
    const expiresAt = whole(parameters, 'expires_at');
    const minutes = (expiresAt - nowInSeconds()) / 60;
    if (minutes < 30 || minutes > 24 * 60) throw new Refusal('expires_at must be 30 minutes to 24 hours from now.');
    return this.#account.open(text(parameters, `${price}[product_data][name]`), {
      amount_total: whole(parameters, `${price}[unit_amount]`) * whole(parameters, 'line_items[0][quantity]'),
      currency: text(parameters, `${price}[currency]`),
      customer_email: parameters.get('customer_email'),
      expires_at: expiresAt,
      metadata: nested(parameters, 'metadata'),
      success_url: text(parameters, 'success_url'),
      cancel_url: text(parameters, 'cancel_url'),
    });
  }

  #present({ session, intent }: Checkout, parameters: URLSearchParams): object {
    const expanded = Object.values(nested(parameters, 'expand'));
    const url = session.status === 'open' ? this.#origin + CHECKOUT_PATH + session.id : null;
    // Expanding a nested field expands those on the way to it.
    if (!intent || !expanded.some((path) => path.split('.')[0] === 'payment_intent')) return { ...session, url };
    const id = chargeIdOf(session);
    const receipt_url = intent.status === 'succeeded' ? this.#origin + RECEIPT_PATH + session.id : null;
    const latest_charge = expanded.includes('payment_intent.latest_charge')
      ? { id, object: 'charge', receipt_url }
      : id;
    return { ...session, url, payment_intent: { ...intent, latest_charge } };
  }

  #require(id: string): Checkout {
    const checkout = this.#account.find(id);
    if (!checkout) throw new Refusal(`No such object: ${id}`, 404);
    return checkout;
  }
}

function text(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (!value) throw new Refusal(`Missing required param: ${name}.`);
  return value;
}

function whole(parameters: URLSearchParams, name: string): number {
  const value = text(parameters, name);
  if (!/^\d+$/.test(value)) throw new Refusal(`Invalid integer: ${name}.`);
  return Number(value);
}

function nested(parameters: URLSearchParams, name: string): Record<string, string> {
  const entries = [...parameters].filter(([key]) => key.startsWith(`${name}[`));
  return Object.fromEntries(entries.map(([key, value]) => [key.slice(name.length + 1, -1), value]));
}

function page<Item extends { id: string }>(
  oldestFirst: Item[],
  url: string,
  parameters: URLSearchParams,
): Stripe.ApiList<Item> {
  const items = oldestFirst.toReversed();
  const start = items.findIndex(({ id }) => id === parameters.get('starting_after')) + 1;
  const end = start + Number(parameters.get('limit') ?? 10);
  return { object: 'list', url, data: items.slice(start, end), has_more: end < items.length };
}
