import { spawn, type ChildProcess } from 'node:child_process';
import { addAbortListener } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { LocalStackError } from '../system/errors.ts';
import type { Supervisable } from '../system/supervisor.ts';
import { runIfKilled } from '../system/watchdog.ts';
import { noticeFor } from './log-notice.ts';

export interface ProgramOptions {
  /** As it reads at the start of a sentence, such as "The API". */
  name: string;
  script: string;
  environment: NodeJS.ProcessEnv;
  /** Receives every line that the program writes. */
  onLog: (line: string) => void;
  /** Receives its warnings and errors. */
  onNotice?: (text: string) => void;
  /** Abandons the start. */
  signal?: AbortSignal;
}

/** A little over the 25 s that a program allows itself. */
const STOP_PATIENCE_MS = 30_000;
const OUTPUT_PATIENCE_MS = 1000;
const MAX_STARTUP_NOTICES = 50;

const readySchema = z.object({ type: z.literal('ready') });

/** Says how the program ended, once its last words are in. */
async function outcomeOf(child: ChildProcess): Promise<string> {
  const closed = new Promise((resolve) => child.once('close', resolve));
  const outcome = await new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.once('exit', (code, signal) => resolve(signal ?? `exit code ${String(code)}`));
  });
  // A process that it left behind can hold the pipes open.
  await Promise.race([closed, sleep(OUTPUT_PATIENCE_MS, undefined, { ref: false })]);
  return outcome;
}

/** Runs a Node program and resolves when it reports that it is ready. If it ends first, the error quotes its output. */
export async function startProgram(options: ProgramOptions): Promise<Supervisable> {
  const { name, script, environment, onLog, onNotice, signal } = options;
  signal?.throwIfAborted();
  const child = spawn(process.execPath, [script], {
    env: environment,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    // Out of the terminal's process group, so that Ctrl-C does not kill ffmpeg and inference under a running job.
    detached: true,
  });
  // The IPC channel tells a running program that we are gone, but one that is still loading would miss it.
  const disarm = runIfKilled('kill -TERM "$1"', [String(child.pid)]);
  child.once('exit', disarm).once('error', disarm);
  const ended = outcomeOf(child);

  let startupNotices: string[] | undefined = [];
  const report = (notice: string): void => onNotice?.(`${name}: ${notice}`);
  const record = (line: string): void => {
    onLog(line);
    const notice = noticeFor(line);
    if (notice === undefined) return;
    if (!startupNotices) report(notice);
    else if (startupNotices.push(notice) > MAX_STARTUP_NOTICES) startupNotices.shift();
  };
  for (const input of [child.stdout, child.stderr]) if (input) createInterface({ input }).on('line', record);

  const stop = async (): Promise<void> => {
    child.kill('SIGTERM');
    const impatience = setTimeout(() => child.kill('SIGKILL'), STOP_PATIENCE_MS);
    await ended;
    clearTimeout(impatience);
  };
  const ready = new Promise<undefined>((resolve) => {
    child.on('message', (message) => {
      if (readySchema.safeParse(message).success) resolve(undefined);
    });
  });
  const abandonment = signal && addAbortListener(signal, () => void stop());
  const failure = await Promise.race([ready, ended]);
  abandonment?.[Symbol.dispose]();
  if (failure !== undefined) {
    signal?.throwIfAborted();
    throw new LocalStackError([`${name} did not start (${failure}).`, ...startupNotices].join('\n'));
  }
  startupNotices.forEach(report);
  startupNotices = undefined;
  return { ended, stop };
}
