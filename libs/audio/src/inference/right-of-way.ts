import type { SegmentHost } from './model-host.ts';

/** One job's use of the lanes. */
export interface LaneAccess extends SegmentHost, Disposable {
  /** Resolves once the job's models are loaded. */
  loaded: Promise<unknown>;
}

/** Lets a second job have the lanes between two segments of the first, which then goes on where it was. */
export class RightOfWay {
  readonly #host: SegmentHost;
  #overtaking: Promise<void> | undefined;
  /** Aborts when the lanes are next taken over. */
  #undisturbed = new AbortController();

  constructor(host: SegmentHost) {
    this.#host = host;
  }

  /** Keeps the other job out until it is disposed of. One at a time. */
  overtaking(load: () => Promise<void>): LaneAccess {
    const { promise, resolve } = Promise.withResolvers<undefined>();
    this.#overtaking = promise;
    this.#undisturbed.abort();
    this.#undisturbed = new AbortController();
    return {
      lanes: this.#host.lanes,
      loaded: load(),
      run: (request, signal) => this.#host.run(request, signal),
      [Symbol.dispose]: () => {
        this.#overtaking = undefined;
        resolve(undefined);
      },
    };
  }

  /** `load` is repeated after each overtaking job, which may have displaced the models. */
  yielding(load: () => Promise<void>): LaneAccess {
    let last: { disturbed: AbortSignal; loading: Promise<void> } | undefined;
    const regain = async (): Promise<AbortSignal> => {
      while (this.#overtaking) await this.#overtaking;
      const disturbed = this.#undisturbed.signal;
      if (last?.disturbed !== disturbed) last = { disturbed, loading: load() };
      await last.loading;
      return disturbed;
    };
    return {
      lanes: this.#host.lanes,
      loaded: regain(),
      run: async (request, signal) => {
        for (;;) {
          const disturbed = await regain();
          try {
            return await this.#host.run(request, AbortSignal.any([signal, disturbed]));
          } catch (error) {
            // A segment that was still waiting for a lane has not run, and keeps its samples.
            if (error !== disturbed.reason) throw error;
          }
        }
      },
      [Symbol.dispose]: () => undefined,
    };
  }
}
