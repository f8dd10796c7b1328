import { Worker } from 'node:worker_threads';
import { StemhouseError } from '#domain';
import { builtFile } from '../built-file.ts';
import type {
  LaneModel,
  LaneReply,
  LaneRequest,
  LaneSettings,
  SegmentRequest,
  SegmentResult,
} from './lane-messages.ts';

/**
 * Two sessions that each work on a segment of their own keep cores busier than one session with twice the threads,
 * and on a GPU one does its transforms while the other infers. Each further lane would cost its memory again.
 */
const MAX_LANES = 2;

export function laneCount(threads: number): number {
  return Math.min(MAX_LANES, threads);
}

/** Runs segments on worker threads, so that this thread stays free to decode, encode and answer its parent. */
export class LanePool {
  readonly #size: number;
  readonly #idle: Worker[];
  readonly #waiting: ((lane: Worker) => void)[] = [];

  /** `threads` is shared out among the lanes. */
  constructor({ provider, threads }: LaneSettings) {
    this.#size = laneCount(threads);
    this.#idle = Array.from({ length: this.#size }, (_, lane) => {
      const workerData: LaneSettings = { provider, threads: Math.floor((threads + lane) / this.#size) };
      return new Worker(builtFile('inference/lane.thread.js'), { workerData });
    });
  }

  /** Resolves once every lane has these models loaded, and no others. */
  async hold(models: LaneModel[]): Promise<void> {
    const lanes = await Promise.all(Array.from({ length: this.#size }, () => this.#acquire()));
    await Promise.all(lanes.map((lane) => this.#askAndRelease(lane, { hold: models })));
  }

  /** Takes over the segment's memory. A request that is aborted while it waits for a lane never runs. */
  async run(request: SegmentRequest, signal: AbortSignal): Promise<SegmentResult> {
    const lane = await this.#acquire();
    if (signal.aborted) this.#release(lane);
    signal.throwIfAborted();
    return (await this.#askAndRelease(lane, request))!;
  }

  #acquire(): Promise<Worker> {
    const lane = this.#idle.pop();
    return lane ? Promise.resolve(lane) : new Promise((resolve) => this.#waiting.push(resolve));
  }

  #release(lane: Worker): void {
    const next = this.#waiting.shift();
    if (next) next(lane);
    else this.#idle.push(lane);
  }

  async #askAndRelease(lane: Worker, request: LaneRequest): Promise<SegmentResult | undefined> {
    lane.postMessage(request, 'segment' in request ? request.segment.map(({ buffer }) => buffer) : []);
    // No listener for 'error': a lane that dies takes the process with it, and the parent starts a fresh one.
    const reply = await new Promise<LaneReply>((resolve) => lane.once('message', resolve));
    this.#release(lane);
    if (!('failure' in reply)) return reply.result;
    throw new StemhouseError(reply.failure.code, reply.failure.message, { cause: reply.failure.detail });
  }
}
