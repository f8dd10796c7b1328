import { createHmac } from 'node:crypto';
import { nowInSeconds, type PaymentEvent } from './records.ts';

const TIMEOUT_MS = 30_000;

export interface SendOptions {
  /** The time to sign with, in Unix seconds. */
  timestamp?: number;
  signal?: AbortSignal;
}

/** Posts an event as Stripe does, and resolves to the status of the answer. */
export async function sendEvent(
  event: PaymentEvent,
  url: string,
  secret: string,
  { timestamp = nowInSeconds(), signal }: SendOptions = {},
): Promise<number> {
  // Stripe indents its events too, which catches a receiver that verifies re-encoded JSON.
  const body = JSON.stringify(event, null, 2);
  const signature = createHmac('sha256', secret).update(`${timestamp}.${body}`).digest('hex');
  const response = await fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json; charset=utf-8',
      'stripe-signature': `t=${timestamp},v1=${signature}`,
    },
    body,
    signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), signal ?? []].flat()),
  });
  await response.arrayBuffer();
  return response.status;
}
