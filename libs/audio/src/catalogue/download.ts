import { open, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { StemhouseError } from '#domain';

export interface Download {
  url: string;
  /** Whatever is there already is taken as the start of the file. */
  path: string;
  sizeBytes?: number | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: (receivedBytes: number, totalBytes: number | undefined) => void;
}

/** In a row. A try that gains bytes starts the count again. */
const MAX_FRUITLESS_TRIES = 3;
const RETRY_PAUSE_MS = 250;

const sizeOf = async (path: string): Promise<number> => (await stat(path).catch(() => undefined))?.size ?? 0;

async function tryDownload(
  { url, path, sizeBytes, signal, onProgress }: Download,
  presentBytes: number,
): Promise<void> {
  // A range counts the bytes as they are sent, so they must not be compressed on the way.
  const headers = { 'accept-encoding': 'identity', ...(presentBytes > 0 && { range: `bytes=${presentBytes}-` }) };
  const response = await fetch(url, { headers, signal });
  const { status, body } = response;
  if (!response.ok || !body) {
    await body?.cancel();
    // Nothing lies past what is here. The hash will say whether it is the file.
    if (status === 416 && presentBytes > 0) return;
    if (status >= 500 || status === 429) throw new Error(`The server answered ${status}`);
    throw new StemhouseError('model_unavailable', `${url} answered ${status}.`);
  }

  const rangeStart = Number(/^bytes (\d+)-/.exec(response.headers.get('content-range') ?? '')?.[1]);
  let position = status === 206 ? rangeStart : 0;
  if (!(position <= presentBytes))
    throw new StemhouseError('model_unavailable', `${url} sent the wrong part of the file.`);
  const length = response.headers.get('content-length');
  const totalBytes = sizeBytes ?? (length === null ? undefined : position + Number(length));
  await using file = await open(path, 'a');
  await file.truncate(position);
  for await (const chunk of body as AsyncIterable<Uint8Array>) {
    position += chunk.length;
    if (position > (sizeBytes ?? Infinity)) {
      await file.truncate(0);
      throw new StemhouseError('model_unavailable', `${url} is larger than the ${String(sizeBytes)} bytes expected.`);
    }
    await file.appendFile(chunk);
    onProgress?.(position, totalBytes);
  }
  if (length === null && position < (sizeBytes ?? 0)) throw new Error('The connection closed early');
}

/** Goes on from where a broken connection, or an earlier call, left off. */
export async function downloadFile(download: Download): Promise<void> {
  const { url, path, sizeBytes, signal } = download;
  let mostBytes = await sizeOf(path);
  for (let fruitless = 0; ;) {
    const presentBytes = await sizeOf(path);
    if (presentBytes >= (sizeBytes ?? Infinity)) return;
    try {
      await tryDownload(download, presentBytes);
      return;
    } catch (error) {
      // A fault of the disk has a `syscall`. One of the network has it on its cause.
      if (signal?.aborted || error instanceof StemhouseError || 'syscall' in (error as Error)) throw error;
      const nowBytes = await sizeOf(path);
      fruitless = nowBytes > mostBytes ? 0 : fruitless + 1;
      mostBytes = Math.max(mostBytes, nowBytes);
      if (fruitless === MAX_FRUITLESS_TRIES) {
        const { message } = ((error as Error).cause ?? error) as Error;
        throw new StemhouseError('model_unavailable', `${url} cannot be fetched (${message}). Run it again to resume.`);
      }
      await sleep(RETRY_PAUSE_MS * fruitless ** 2, undefined, { signal });
    }
  }
}
