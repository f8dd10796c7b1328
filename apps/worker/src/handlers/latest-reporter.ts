import type { TaskContext } from '../tasks/task-handler.ts';

/**
 * Records progress without making the work wait. Reports that come during a write are merged, and written next.
 * `write` answers whether the attempt still holds its lease.
 */
export function latestReporter<Report extends object>(
  { logger, onLeaseLost }: TaskContext,
  write: (report: Report) => Promise<boolean>,
): (report: Report) => void {
  let waiting: Report | undefined;
  let writing = false;
  const drain = async (): Promise<void> => {
    writing = true;
    while (waiting) {
      const report = waiting;
      waiting = undefined;
      await write(report).then(
        (held) => held || onLeaseLost(),
        (error: unknown) => logger.warn({ err: error }, 'Progress could not be recorded'),
      );
    }
    writing = false;
  };
  return (report) => {
    waiting = { ...waiting, ...report };
    if (!writing) void drain();
  };
}
