import { setImmediate } from 'node:timers/promises';
import type { StageTiming } from '#domain';
import { giveWay } from '../processes/cpu-priority.ts';
import type { DrumProgress } from './drum-types.ts';

const LONGEST_TURN_MILLISECONDS = 20;

/** Takes long work through its stages: times them, reports progress, and lets the event loop and an abort in. */
export class Pacer<Stage extends string> {
  readonly #shares: Record<Stage, number>;
  readonly #signal: AbortSignal | undefined;
  readonly #onProgress: ((progress: DrumProgress<Stage>) => void) | undefined;
  readonly #milliseconds = new Map<Stage, number>();
  readonly #done = new Map<Stage, number>();
  #stage: Stage | undefined;
  #enteredAt = 0;
  #turnStartedAt = performance.now();

  /** `shares` are the stages' usual parts of the whole, and add up to 1. */
  constructor(
    shares: Record<Stage, number>,
    listeners: { signal?: AbortSignal | undefined; onProgress?: ((progress: DrumProgress<Stage>) => void) | undefined },
  ) {
    this.#shares = shares;
    this.#signal = listeners.signal;
    this.#onProgress = listeners.onProgress;
  }

  /** Time counts towards this stage from now on. A stage may be entered many times. */
  enter(stage: Stage): void {
    const now = performance.now();
    if (this.#stage)
      this.#milliseconds.set(this.#stage, (this.#milliseconds.get(this.#stage) ?? 0) + now - this.#enteredAt);
    this.#stage = stage;
    this.#enteredAt = now;
  }

  /** Says how much of the current stage is done. */
  report(done: number): void {
    const stage = this.#stage!;
    this.#done.set(stage, Math.max(done, this.#done.get(stage) ?? 0));
    const fraction = [...this.#done].reduce((sum, [name, part]) => sum + this.#shares[name] * part, 0);
    this.#onProgress?.({ stage, fraction: Math.min(1, fraction) });
  }

  async breathe(): Promise<void> {
    if (performance.now() - this.#turnStartedAt > LONGEST_TURN_MILLISECONDS) {
      await setImmediate();
      await giveWay();
      this.#turnStartedAt = performance.now();
    }
    this.#signal?.throwIfAborted();
  }

  async map<Item, Result>(items: readonly Item[], convert: (item: Item, index: number) => Result): Promise<Result[]> {
    const results: Result[] = [];
    for (const [index, item] of items.entries()) {
      if (index % 16 === 0) await this.breathe();
      results.push(convert(item, index));
    }
    return results;
  }

  timings(): StageTiming[] {
    this.enter(this.#stage!);
    return (Object.keys(this.#shares) as Stage[]).map((stage) => ({
      stage,
      seconds: Math.round(this.#milliseconds.get(stage) ?? 0) / 1000,
    }));
  }

  finish(): StageTiming[] {
    this.#onProgress?.({ stage: this.#stage!, fraction: 1 });
    return this.timings();
  }
}
