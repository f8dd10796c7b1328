import type { Lease, Logger, Transaction } from '#platform';

export interface TaskContext {
  lease: Lease;
  /** Aborts when the lease is lost or the worker is stopping. */
  signal: AbortSignal;
  /** An empty folder, removed afterwards. */
  scratchDirectory: string;
  logger: Logger;
  /** For a handler that learns of a lost lease before the heartbeat does. */
  onLeaseLost: () => void;
}

/** Makes the results visible. It runs only if the attempt still holds its lease, in the transaction that checks that. */
export type Publish = (transaction: Transaction) => Promise<unknown>;

/** Does the work and changes nothing that users can see; that is left to the step it returns. */
export interface TaskHandler {
  run: (context: TaskContext) => Promise<Publish>;
}
