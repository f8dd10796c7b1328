import { AsyncLocalStorage } from 'node:async_hooks';
import type { ChildProcess } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const GIVE_WAY_MS = 150;
/** Linux lets unprivileged users change one group's priority in this time. */
const GROUP_RETRY_MS = 100;

const currentNice = new AsyncLocalStorage<number>();
let foregroundRuns = 0;

/** With `nice` above 0, the work is in the background: so are the programs that it starts, and it gives way. */
export async function runWithPriority<Result>(nice: number, work: () => Promise<Result>): Promise<Result> {
  if (nice === 0) foregroundRuns++;
  try {
    return await currentNice.run(nice, work);
  } finally {
    if (nice === 0) foregroundRuns--;
  }
}

/** The kernel cannot tell apart work that shares a thread, so background work rests while other work runs. */
export async function giveWay(): Promise<void> {
  if (currentNice.getStore() && foregroundRuns > 0) await sleep(GIVE_WAY_MS);
}

/** For a detached child. Where the system refuses, the child runs as any other. */
export function applyPriority(child: ChildProcess): void {
  const nice = currentNice.getStore();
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
