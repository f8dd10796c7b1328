import { type ChildProcess, spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { text } from 'node:stream/consumers';

const SAMPLE_INTERVAL_MS = 100;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Measurement {
  seconds: number;
  /** The highest sum of resident memory over the process and all its descendants. Shared pages count each time. */
  peakMegabytes: number;
  stdout: string;
}

/** Linux only. A process that ends while it is being read counts as nothing. */
function residentBytes(pid: number | string): number {
  try {
    const own = Number(/^VmRSS:\s+(\d+) kB/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024;
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean))
      .reduce((sum, child) => sum + residentBytes(child), own);
  } catch {
    return 0;
  }
}

/** Resolves with the exit code. If this process is told to stop or loses its launcher, it ends the child and exits. */
export async function exitOf(child: ChildProcess): Promise<number | null> {
  const stop = (signal: NodeJS.Signals = 'SIGHUP'): void => {
    child.prependListener('close', () => process.exit(128 + constants.signals[signal]));
    child.kill('SIGTERM');
  };
  const events = [...STOP_SIGNALS, 'disconnect'];
  for (const event of events) process.on(event, stop);
  const code = await new Promise<number | null>((resolve) => child.on('close', resolve));
  for (const event of events) process.off(event, stop);
  return code;
}

/** Runs a Node script to its end, from start-up to exit. */
export async function measureScript(script: string, args: string[]): Promise<Measurement> {
  const startedAt = performance.now();
  const child = spawn(process.execPath, [script, ...args], { env: { ...process.env, ORT_DISABLE_TELEMETRY: '1' } });
  let peakBytes = 0;
  const sampler = setInterval(() => (peakBytes = Math.max(peakBytes, residentBytes(child.pid!))), SAMPLE_INTERVAL_MS);
  const [stdout, stderr, code] = await Promise.all([text(child.stdout), text(child.stderr), exitOf(child)]);
  clearInterval(sampler);
  if (code !== 0) throw new Error(`${script} failed:\n${stderr}`);
  return { seconds: (performance.now() - startedAt) / 1000, peakMegabytes: peakBytes / 1e6, stdout };
}
