import { createHash } from 'node:crypto';
import { StemhouseError } from '#domain';
import type { SlotHolder } from './transfer-slots.ts';

interface TransferRules {
  /** Throws for a size that is not allowed. */
  assertSize: (sizeBytes: number) => void;
  minBytesPerSecond: number;
  longestSeconds?: number;
}

/** How far a sender may fall behind the slowest pace. A quick start earns no more than this. */
const PATIENCE_MS = 60_000;
const LONGEST_SECONDS = 3600;

/** Watches the arrival of one request's file: its size, its hash and its pace. */
export class Transfer implements SlotHolder {
  /** Aborts when the transfer falls behind, overruns or is ended. */
  readonly signal: AbortSignal;
  sizeBytes = 0;
  readonly #ended = new AbortController();
  readonly #hash = createHash('sha256');
  readonly #deadline: NodeJS.Timeout;
  #patienceMs = PATIENCE_MS;
  #wait: { since: number; timer: NodeJS.Timeout } | undefined;

  constructor(
    signal: AbortSignal,
    readonly rules: TransferRules,
  ) {
    this.signal = AbortSignal.any([signal, this.#ended.signal]);
    this.#deadline = this.#timeOutAfter((rules.longestSeconds ?? LONGEST_SECONDS) * 1000, 'The file took too long.');
    this.#startWaiting();
  }

  /** Passes the bytes on, and throws in place of the first that are over the limit. */
  async *meter(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of bytes) {
      if (chunk.length === 0) continue;
      this.sizeBytes += chunk.length;
      this.rules.assertSize(this.sizeBytes);
      this.#hash.update(chunk);
      // The time that storage takes is not the sender's fault.
      this.#stopWaiting((chunk.length / this.rules.minBytesPerSecond) * 1000);
      yield chunk;
      this.#startWaiting();
    }
    this.rules.assertSize(this.sizeBytes);
    this.#stopWaiting(Infinity);
    this.#startWaiting();
  }

  /** Of the bytes so far. */
  digest(): string {
    return this.#hash.copy().digest('hex');
  }

  interrupt(reason: StemhouseError): void {
    this.#ended.abort(reason);
  }

  /** Ends the transfer with `work`, which also releases a source that was opened and not read to its end. */
  async during<Result>(work: (transfer: Transfer) => Promise<Result>): Promise<Result> {
    try {
      return await work(this);
    } catch (error) {
      throw this.signal.aborted ? this.signal.reason : error;
    } finally {
      clearTimeout(this.#deadline);
      this.#stopWaiting(0);
      this.#ended.abort();
    }
  }

  #startWaiting(): void {
    if (this.signal.aborted) return;
    const message = `The file stopped arriving, or came at under ${this.rules.minBytesPerSecond} bytes a second.`;
    this.#wait = { since: performance.now(), timer: this.#timeOutAfter(this.#patienceMs, message) };
  }

  #stopWaiting(earnedMs: number): void {
    if (!this.#wait) return;
    clearTimeout(this.#wait.timer);
    const waitedMs = performance.now() - this.#wait.since;
    this.#patienceMs = Math.max(0, Math.min(PATIENCE_MS, this.#patienceMs - waitedMs + earnedMs));
    this.#wait = undefined;
  }

  #timeOutAfter(milliseconds: number, cause: string): NodeJS.Timeout {
    const timeOut = (): void =>
      this.interrupt(new StemhouseError('transfer_timeout', `${cause} Use a resumable upload.`));
    return setTimeout(timeOut, milliseconds);
  }
}
