import type { Lease, Logger, Prisma, Transaction } from '#platform';

export interface TaskContext {
  lease: Lease;
  /** Aborts when the lease is lost or the worker is stopping. */
  signal: AbortSignal;
  /** An empty folder, removed afterwards. */
  scratchDirectory: string;
  logger: Logger;
  /** For a handler that learns of a lost lease before the heartbeat does. */
  onLeaseLost: () => void;
  /** For a transfer that would lose finished work by failing. It is repeated once storage is back. */
  throughOutages: <Result>(transfer: () => Promise<Result>) => Promise<Result>;
  /** For time that the task spent on none of its own work, which is then not counted against its user. */
  onWaited: (seconds: number) => void;
  /** True if others are waiting and this task should yield to them. */
  isTurnOver: () => Promise<boolean>;
}

/** Makes the results visible. It runs only if the attempt still holds its lease, in the transaction that checks that. */
export type Publish = (transaction: Transaction) => Promise<unknown>;

/** Gives up the turn. The next attempt finds the checkpoint on its lease, and what this one stored is kept for it. */
export interface Yield {
  checkpoint: Prisma.InputJsonObject;
}

/** Does the work and changes nothing that users can see; that is left to the step it returns. */
export interface TaskHandler {
  run: (context: TaskContext) => Promise<Publish | Yield>;
}
