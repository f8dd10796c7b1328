import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';

const SAMPLE_INTERVAL_MS = 100;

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

/** Runs a Node script to its end, from start-up to exit. */
export async function measureScript(script: string, args: string[]): Promise<Measurement> {
  const startedAt = performance.now();
  const child = spawn(process.execPath, [script, ...args], { env: { ...process.env, ORT_DISABLE_TELEMETRY: '1' } });
  let peakBytes = 0;
  const sampler = setInterval(() => (peakBytes = Math.max(peakBytes, residentBytes(child.pid!))), SAMPLE_INTERVAL_MS);
  const [stdout, stderr, code] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    new Promise((resolve) => child.on('close', resolve)),
  ]);
  clearInterval(sampler);
  if (code !== 0) throw new Error(`${script} failed:\n${stderr}`);
  return { seconds: (performance.now() - startedAt) / 1000, peakMegabytes: peakBytes / 1e6, stdout };
}
