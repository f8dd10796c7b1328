import { Worker } from 'node:worker_threads';
import { StemhouseError } from '#domain';
import { builtFile } from '../built-file.ts';
import { timedStep } from '../processes/progress.ts';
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

/** The watchdog judges a step by how long others of its name took. */
function stepName(request: LaneRequest): string {
  if (!('hold' in request)) return `segment:${request.modelId}`;
  return `load:${request.hold
    .map(({ manifest }) => manifest.id)
    .sort()
    .join()}`;
}

/** Runs segments on worker threads, so that this thread stays free to decode, encode and answer its parent. */
export class LanePool implements AsyncDisposable {
  readonly #lanes: Worker[];
  readonly #idle: Set<Worker>;
  readonly #waiting: { lanes: Worker[]; resolve: (lane: Worker) => void }[] = [];
  #held: LaneModel[] = [];

  /** `threads` is shared out among the lanes. */
  constructor(settings: LaneSettings) {
    const size = laneCount(settings.threads);
    this.#lanes = Array.from({ length: size }, (_, lane) => {
      const workerData: LaneSettings = { ...settings, threads: Math.floor((settings.threads + lane) / size) };
      return new Worker(builtFile('inference/lane.thread.js'), { workerData });
    });
    this.#idle = new Set(this.#lanes);
  }

  /** Resolves once the lanes have these models loaded, and no others. */
  async hold(models: LaneModel[]): Promise<void> {
    this.#held = models;
    await Promise.all(
      this.#lanes.map(async (lane) => {
        const hold = models.filter(({ manifest }) => this.#lanesOf(manifest.id).includes(lane));
        await this.#askAndRelease(await this.#acquire([lane]), { hold });
      }),
    );
  }

  /** Takes over the segment's memory. A request that is aborted while it waits for a lane never runs. */
  async run(request: SegmentRequest, signal: AbortSignal): Promise<SegmentResult> {
    const lane = await this.#acquire(this.#lanesOf(request.modelId));
    if (signal.aborted) this.#release(lane);
    signal.throwIfAborted();
    return (await this.#askAndRelease(lane, request))!;
  }

  /** Runs a copy of the request on every lane that holds its model. */
  runOnEach(request: SegmentRequest): Promise<SegmentResult[]> {
    return Promise.all(
      this.#lanesOf(request.modelId).map(
        async (lane) => (await this.#askAndRelease(await this.#acquire([lane]), structuredClone(request)))!,
      ),
    );
  }

  /** For idle lanes. One that is inside onnxruntime cannot be interrupted. */
  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#lanes.map((lane) => lane.terminate()));
  }

  #lanesOf(modelId: string): Worker[] {
    const model = this.#held.find(({ manifest }) => manifest.id === modelId);
    return model?.oneLane ? this.#lanes.slice(0, 1) : this.#lanes;
  }

  /** The last of those that are idle, which leaves the first to a model that has no other. */
  #acquire(lanes: Worker[]): Promise<Worker> {
    const lane = lanes.findLast((candidate) => this.#idle.has(candidate));
    if (!lane) return new Promise((resolve) => this.#waiting.push({ lanes, resolve }));
    this.#idle.delete(lane);
    return Promise.resolve(lane);
  }

  #release(lane: Worker): void {
    const next = this.#waiting.findIndex(({ lanes }) => lanes.includes(lane));
    if (next >= 0) this.#waiting.splice(next, 1)[0]!.resolve(lane);
    else this.#idle.add(lane);
  }

  async #askAndRelease(lane: Worker, request: LaneRequest): Promise<SegmentResult | undefined> {
    lane.postMessage(request, 'segment' in request ? request.segment.map(({ buffer }) => buffer) : []);
    // No listener for 'error': a lane that dies takes the process with it, and the parent starts a fresh one.
    const reply = await timedStep(
      stepName(request),
      () => new Promise<LaneReply>((resolve) => lane.once('message', resolve)),
    );
    this.#release(lane);
    if (!('failure' in reply)) return reply.result;
    throw new StemhouseError(reply.failure.code, reply.failure.message, { cause: reply.failure.detail });
  }
}
