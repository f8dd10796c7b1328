import type { IncomingMessage } from 'node:http';
import { parse as parseDisposition } from 'content-disposition';
import { StemhouseError } from '#domain';
import { describeNetworkFault, type OutgoingHttp } from '../outgoing/outgoing-http.ts';

export interface SourceDownload {
  filename?: string | undefined;
  /** If it is known beforehand. */
  sizeBytes?: number | undefined;
  bytes: AsyncIterable<Buffer>;
}

const unavailable = (cause: string): StemhouseError =>
  new StemhouseError('source_unavailable', `source_url could not be fetched. ${cause}`);

/** Opens a `source_url`. Aborting the signal releases the connection, whether or not the bytes were read. */
export async function openSource(
  outgoing: OutgoingHttp,
  sourceUrl: string,
  limitSeconds: number,
  signal: AbortSignal,
): Promise<SourceDownload> {
  const deadline = AbortSignal.timeout(limitSeconds * 1000);
  // Left as they are, the source's network errors would be taken for an outage of our own.
  const explain = (error: unknown): unknown => {
    if (signal.aborted) return signal.reason;
    if (error instanceof StemhouseError) return error;
    return unavailable(deadline.aborted ? `It took more than ${limitSeconds} s.` : describeNetworkFault(error));
  };
  async function* read(response: IncomingMessage): AsyncGenerator<Buffer> {
    try {
      yield* response as AsyncIterable<Buffer>;
      // A body with no stated length ends with its connection, so one that we cut off looks whole.
      deadline.throwIfAborted();
      signal.throwIfAborted();
    } catch (error) {
      throw explain(error);
    }
  }

  try {
    const { url, response } = await outgoing.get(sourceUrl, 'source_url', AbortSignal.any([signal, deadline]));
    if (response.statusCode !== 200) {
      response.destroy();
      throw unavailable(`Its server answered ${response.statusCode ?? 0}.`);
    }
    const length = response.headers['content-length'];
    return { filename: nameOf(url, response), sizeBytes: length ? Number(length) : undefined, bytes: read(response) };
  } catch (error) {
    throw explain(error);
  }
}

function nameOf({ pathname }: URL, { headers }: IncomingMessage): string | undefined {
  const lastSegment = (path: string): string | undefined => path.split(/[/\\]/).findLast(Boolean);
  try {
    const { filename } = parseDisposition(headers['content-disposition'] ?? 'inline').parameters;
    return lastSegment(filename ?? decodeURIComponent(pathname));
  } catch {
    return lastSegment(pathname);
  }
}
