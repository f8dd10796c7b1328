import { readdirSync, statSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { isProgressing } from '../processes/progress.ts';
import { stallSeconds } from '../processes/watchdog.ts';
import type { EngineTask } from './engine-messages.ts';

const PULSES_PER_LIMIT = 40;

function bytesIn(folder: string): number {
  try {
    return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    return 0; // A file has just been removed, which is progress too.
  }
}

/** Calls `onPulse` for as long as the task gets on. Growing files count, since a WAV is written without ffmpeg. */
export function startPulse(task: EngineTask, onPulse: () => void): NodeJS.Timeout {
  let written = 0;
  const look = (): void => {
    const before = written;
    if (task.type === 'separate') written = bytesIn(task.job.scratchFolder);
    if (isProgressing({ hasLowPriority: getPriority() > 0 }) || written !== before) onPulse();
  };
  return setInterval(look, (stallSeconds() * 1000) / PULSES_PER_LIMIT);
}
