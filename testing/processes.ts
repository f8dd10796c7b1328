import { execFileSync } from 'node:child_process';

/** The inference process of a worker that this test started. */
export function inferencePidOf(workerPid: number | undefined): number | undefined {
  const table = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
  const row = new RegExp(`^\\s*(\\d+)\\s+${workerPid}\\s.*libs/audio/`, 'm').exec(table);
  return row ? Number(row[1]) : undefined;
}
