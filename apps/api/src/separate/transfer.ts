import { createHash } from 'node:crypto';
import { StemhouseError } from '#domain';

const STALL_SECONDS = 60;
const LONGEST_SECONDS = 3600;

const timedOut = (message: string): StemhouseError => new StemhouseError('transfer_timeout', message);

/** Watches the arrival of one request's file: its size, its hash and its pace. */
export class Transfer {
  /** Aborts when the transfer stalls, overruns or is ended. */
  readonly signal: AbortSignal;
  sizeBytes = 0;
  readonly #ended = new AbortController();
  readonly #hash = createHash('sha256');
  readonly #stall = this.#abortAfter(STALL_SECONDS, `No bytes of the file arrived for ${STALL_SECONDS} s.`);
  readonly #deadline = this.#abortAfter(LONGEST_SECONDS, 'The file took over an hour. Use a resumable upload.');

  /** `assertSize` throws for a size that is not allowed. */
  constructor(
    signal: AbortSignal,
    readonly assertSize: (sizeBytes: number) => void,
  ) {
    this.signal = AbortSignal.any([signal, this.#ended.signal]);
  }

  /** Passes the bytes on, and throws in place of the first that are over the limit. */
  async *meter(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of bytes) {
      if (chunk.length === 0) continue;
      this.#stall.refresh();
      this.sizeBytes += chunk.length;
      this.assertSize(this.sizeBytes);
      this.#hash.update(chunk);
      yield chunk;
    }
    this.assertSize(this.sizeBytes);
  }

  /** Of the bytes so far. */
  digest(): string {
    return this.#hash.copy().digest('hex');
  }

  /** Also releases a source that was opened and not read to its end. */
  end(): void {
    clearTimeout(this.#stall);
    clearTimeout(this.#deadline);
    this.#ended.abort();
  }

  #abortAfter(seconds: number, message: string): NodeJS.Timeout {
    return setTimeout(() => this.#ended.abort(timedOut(message)), seconds * 1000);
  }
}
