type Step = () => unknown;

/** Undoes a start-up in reverse order, once, carrying on past a step that fails. */
export class Teardown {
  private readonly steps: Step[] = [];
  private finished: Promise<void> | undefined;

  add(step: Step): void {
    this.steps.push(step);
  }

  async adopt<T extends Stoppable>(starting: Promise<T>): Promise<T> {
    const service = await starting;
    this.add(service.stop);
    return service;
  }

  readonly run = (): Promise<void> => (this.finished ??= this.runSteps());

  private async runSteps(): Promise<void> {
    const failures: unknown[] = [];
    for (const step of this.steps.toReversed()) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }
}

export interface Stoppable {
  /** Safe to call more than once. */
  stop: () => Promise<void>;
}

/** Gives the result of `start` a `stop`, and leaves nothing behind if it throws half-way. */
export async function startWithTeardown<T extends object>(
  start: (teardown: Teardown) => Promise<T>,
): Promise<T & Stoppable> {
  const teardown = new Teardown();
  try {
    return { ...(await start(teardown)), stop: teardown.run };
  } catch (error) {
    // The reason the start failed matters more than any trouble in undoing it.
    await teardown.run().catch(() => undefined);
    throw error;
  }
}

/** Like `Promise.all`, but fails only once every start has settled: what is still starting cannot yet be stopped. */
export async function allStarted<T extends readonly Promise<unknown>[] | []>(
  starting: T,
): Promise<{ -readonly [Index in keyof T]: Awaited<T[Index]> }> {
  await Promise.allSettled(starting);
  return Promise.all(starting);
}
