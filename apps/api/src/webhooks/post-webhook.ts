import type { IncomingMessage } from 'node:http';
import { storableText } from '#platform';
import { describeNetworkFault, type OutgoingHttp } from '../outgoing/outgoing-http.ts';
import type { AttemptResult } from './delivery-queue.ts';
import type { RenderedWebhook } from './webhook-dialects.ts';

type Outcome = Omit<AttemptResult, 'startedAt' | 'durationMs'>;

const KEPT_BODY_BYTES = 1024;

export const unanswered = (error: string): Outcome => ({ responseStatus: null, responseBody: null, error });

/** One attempt. The time limit covers it all, from the name lookup to the last byte that is read. Never throws. */
export async function postWebhook(
  outgoing: OutgoingHttp,
  url: string,
  { body, headers }: RenderedWebhook,
  timeoutSeconds: number,
): Promise<Outcome> {
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  try {
    const response = await outgoing.send(url, 'The URL', { method: 'POST', headers, body, signal });
    const status = response.statusCode ?? 0;
    return { responseStatus: status, responseBody: await readStart(response), error: faultOf(status) };
  } catch (error) {
    return unanswered(signal.aborted ? `No answer came within ${timeoutSeconds} s.` : describeNetworkFault(error));
  }
}

function faultOf(status: number): string | null {
  if (status >= 200 && status < 300) return null;
  return `The receiver answered ${status}.${status >= 300 && status < 400 ? ' Redirects are not followed.' : ''}`;
}

async function readStart(response: IncomingMessage): Promise<string> {
  let start = Buffer.alloc(0);
  try {
    for await (const chunk of response as AsyncIterable<Buffer>) {
      start = Buffer.concat([start, chunk]);
      if (start.length >= KEPT_BODY_BYTES) break;
    }
  } catch {
    // The status is the answer. A body that breaks off or never ends does not take it back.
  }
  return storableText(start.toString('utf8', 0, KEPT_BODY_BYTES));
}
