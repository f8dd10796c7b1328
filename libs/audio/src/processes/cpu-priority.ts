import { AsyncLocalStorage } from 'node:async_hooks';
import type { ChildProcess } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const REST_MS_PER_NICE = 20;
/** Linux lets unprivileged users change one group's priority in this time. */
const GROUP_RETRY_MS = 100;

const currentWork = new AsyncLocalStorage<{ nice: number; onRested: ((seconds: number) => void) | undefined }>();
/** By priority: when the last step that is resting will go on. */
const lastStepAt = new Map<number, number>();
let foregroundRuns = 0;

/** With `nice` above 0, the work is in the background: so are the programs that it starts, and it gives way. */
export async function runWithPriority<Result>(
  nice: number,
  work: () => Promise<Result>,
  onRested?: (seconds: number) => void,
): Promise<Result> {
  if (nice === 0) foregroundRuns++;
  try {
    return await currentWork.run({ nice, onRested }, work);
  } finally {
    if (nice === 0) foregroundRuns--;
  }
}

/**
 * The kernel cannot tell apart work that shares a thread, so background work rests between its steps while other work
 * runs. All work of one priority shares one pace, so that ten such tasks cost the foreground no more than one.
 */
export async function giveWay(): Promise<void> {
  const work = currentWork.getStore();
  if (!work?.nice || foregroundRuns === 0) return;
  const now = performance.now();
  const restMs = Math.max(0, (lastStepAt.get(work.nice) ?? 0) - now) + work.nice * REST_MS_PER_NICE;
  lastStepAt.set(work.nice, now + restMs);
  await sleep(restMs);
  work.onRested?.(restMs / 1000);
}

/** For a detached child. Where the system refuses, the child runs as any other. */
export function applyPriority(child: ChildProcess): void {
  const nice = currentWork.getStore()?.nice;
  const { pid } = child;
  if (!nice || pid === undefined) return;
  const lower = (): void => {
    if (child.exitCode !== null || child.signalCode !== null) return;
    try {
      setPriority(pid, nice);
      // Outside containers, Linux shares the processor among sessions first, and a detached child is a session.
      writeFileSync(`/proc/${pid}/autogroup`, String(nice), { flag: 'r+' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') setTimeout(lower, GROUP_RETRY_MS).unref();
    }
  };
  lower();
}
