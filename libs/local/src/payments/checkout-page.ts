import type { OutgoingHttpHeaders } from 'node:http';
import { escape, page, PAGE_HEADERS } from '../sign-in/pages.ts';
import type { Checkout, Session } from './records.ts';
import type { ApiRequest } from './stripe-api.ts';
import type { TestAccount } from './test-account.ts';

export const CHECKOUT_PATH = '/checkout/';
export const RECEIPT_PATH = '/receipt/';

const DELAY_SECONDS = 10;

interface PageAnswer {
  status: number;
  headers: OutgoingHttpHeaders;
  body?: string;
}

export function serveCheckout(
  account: TestAccount,
  { method, path, parameters }: Omit<ApiRequest, 'idempotencyKey'>,
): PageAnswer {
  if (path.startsWith(RECEIPT_PATH)) return showReceipt(account.find(path.slice(RECEIPT_PATH.length)));
  const checkout = path.startsWith(CHECKOUT_PATH) ? account.find(path.slice(CHECKOUT_PATH.length)) : undefined;
  if (!checkout) return show(404, 'No such checkout', '<p>Go back to Stemhouse and choose a pack again.</p>');
  const { session } = checkout;
  if (session.status === 'expired') {
    return show(410, 'This checkout has expired', `<p>Nothing was paid.</p>\n${backLink(session.cancel_url)}`);
  }
  const isOpen = session.status === 'open';
  if (method !== 'POST') {
    return isOpen
      ? show(200, 'Buy Stemhouse credits', orderForm(checkout))
      : show(200, 'This checkout is finished', `<p>It cannot be paid twice.</p>\n${backLink(session.success_url)}`);
  }

  // A second click, or a form brought back by the Back button, leads on without paying again.
  if (isOpen) {
    const action = parameters.get('action');
    if (action === 'pay') account.pay(checkout);
    else if (action === 'pay_delayed') account.payDelayed(checkout, DELAY_SECONDS);
    // As at Stripe, leaving does not close the session.
    else return redirect(session.cancel_url);
  }
  return redirect(session.success_url);
}

/** Like Stripe's, it shows the payment as it stands now. */
function showReceipt(checkout: Checkout | undefined): PageAnswer {
  if (checkout?.session.payment_status !== 'paid') return show(404, 'No such receipt', '<p>Nothing was paid.</p>');
  const { session, productName, refunds } = checkout;
  const refunded = refunds.reduce((sum, { status, amount }) => sum + (status === 'failed' ? 0 : amount), 0);
  const refundLine = refunded > 0 ? `<small>${escape(priceOf(session, refunded))} refunded</small>` : '';
  return show(
    200,
    'Receipt',
    `<p>This page stands in for Stripe's receipt. No money moved.</p>
<div><strong>${escape(productName)}</strong><small>${escape(priceOf(session))} paid</small>${refundLine}</div>`,
  );
}

function orderForm({ session, productName }: Checkout): string {
  const buyer = session.customer_email ? `<small>for ${escape(session.customer_email)}</small>` : '';
  return `<p>This page stands in for Stripe. It asks for no card, and no money moves.</p>
<form method="post" aria-label="Payment">
<div><strong>${escape(productName)}</strong>${buyer}</div>
<button name="action" value="pay" class="primary">Pay ${escape(priceOf(session))}</button>
</form>
<form method="post" aria-label="Other outcomes">
<button name="action" value="pay_delayed">Pay by bank debit <small>A delayed method. It clears after ${DELAY_SECONDS} seconds.</small></button>
<button name="action" value="cancel">Cancel <small>Back to Stemhouse without paying.</small></button>
</form>`;
}

function priceOf({ amount_total, currency }: Session, amount = amount_total): string {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency });
  return format.format(amount / 10 ** (format.resolvedOptions().maximumFractionDigits ?? 2));
}

const backLink = (url: string): string => `<a href="${escape(url)}">Back to Stemhouse</a>`;

const redirect = (location: string): PageAnswer => ({ status: 303, headers: { location } });

function show(status: number, title: string, content: string): PageAnswer {
  return { status, headers: PAGE_HEADERS, body: page(title, content, 'Local test checkout') };
}
