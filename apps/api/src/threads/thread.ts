import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { StemhouseError } from '#domain';
import type { Outcome } from './computation.thread.ts';
import type { ComputationName, InputOf, OutputOf } from './computations.ts';

/** Far beyond any allowed input. It keeps a fault from taking the thread for good. */
const DEADLINE_MS = 120_000;

/** Starts when first needed, and again after a failure. It takes one computation at a time. */
export class Thread {
  #worker: Worker | undefined;

  async compute<Name extends ComputationName>(
    name: Name,
    input: InputOf<Name>,
    handedOver: ArrayBuffer[] = [],
  ): Promise<OutputOf<Name>> {
    const worker = (this.#worker ??= new Worker(new URL('computation.thread.js', import.meta.url)));
    worker.postMessage({ name, input }, handedOver);
    const [outcome] = (await once(worker, 'message', { signal: AbortSignal.timeout(DEADLINE_MS) }).catch(
      async (error: unknown) => {
        await this.stop();
        throw error;
      },
    )) as [Outcome];
    if ('refusal' in outcome) throw new StemhouseError(outcome.refusal.code, outcome.refusal.message);
    return outcome.output as OutputOf<Name>;
  }

  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}
