import { toBlob } from './audio-data.ts';
import { WebhookError } from './errors.ts';
import type { Job } from './types.ts';

export interface WebhookDelivery {
  /** Exactly as it arrived. JSON that was parsed and written again has other bytes. */
  body: string | ArrayBuffer | ArrayBufferView;
  /** The `X-Stemhouse-Signature` header. */
  signature: string | readonly string[] | null | undefined;
  /** The whole secret, with its `whsec_`. */
  secret: string;
  /** How far the signed time may be from this machine's clock, either way. Default 300. */
  toleranceSeconds?: number | undefined;
}

/** Bounds the work that a forged header can cause. */
const MAX_SIGNATURES = 16;

const utf8 = new TextEncoder();

/** Resolves with the job if the service sent this body just now, and throws a `WebhookError` otherwise. */
export async function verifyWebhook(delivery: WebhookDelivery): Promise<Job> {
  const { secret, toleranceSeconds = 300 } = delivery;
  if (!secret) throw new TypeError('The webhook secret is missing.');
  const body = rawBody(delivery.body);
  const { timestamp, signatures } = parseHeader(delivery.signature);

  const signed = await new Blob([`${timestamp}.`, body]).arrayBuffer();
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', utf8.encode(secret), algorithm, false, ['verify']);
  // `verify` compares in constant time.
  const matches = await Promise.all(signatures.map((mac) => crypto.subtle.verify('HMAC', key, mac, signed)));
  if (!matches.includes(true)) {
    throw new WebhookError('signature_mismatch', 'No signature matches. Check the secret, and pass the raw body.');
  }
  const offsetSeconds = Math.abs(Date.now() / 1000 - Number(timestamp));
  // Written this way round, a tolerance that is not a number refuses everything.
  if (!(offsetSeconds <= toleranceSeconds)) {
    throw new WebhookError('signature_expired', `The signature's time is ${Math.round(offsetSeconds)} s from now.`);
  }
  return JSON.parse(await body.text()) as Job;
}

function rawBody(body: WebhookDelivery['body']): Blob {
  if (typeof body === 'string') return new Blob([body]);
  if ('byteLength' in Object(body)) return toBlob(body);
  throw new TypeError('Pass the raw body, as text or bytes, and not the parsed JSON.');
}

/** `t=…,v1=…`, with several `v1` while a secret is being replaced. Other schemes are skipped. */
function parseHeader(header: WebhookDelivery['signature']): {
  timestamp: string;
  signatures: Uint8Array<ArrayBuffer>[];
} {
  const items = String(header ?? '').split(',');
  const valuesOf = (pattern: RegExp): string[] => items.flatMap((item) => pattern.exec(item.trim())?.[1] ?? []);
  const [timestamp, ...otherTimestamps] = valuesOf(/^t=(\d{1,12})$/);
  const signatures = valuesOf(/^v1=([\da-fA-F]{64})$/).slice(0, MAX_SIGNATURES);
  if (timestamp === undefined || otherTimestamps.length > 0 || signatures.length === 0) {
    throw new WebhookError('signature_missing', 'The signature header is missing, or is not `t=…,v1=…`.');
  }
  const toBytes = (hex: string): Uint8Array<ArrayBuffer> =>
    Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  return { timestamp, signatures: signatures.map(toBytes) };
}
