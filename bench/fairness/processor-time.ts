// Who had the processor, from Linux's /proc. Elsewhere the table is empty.
import { globSync, readFileSync } from 'node:fs';

const TICKS_A_SECOND = 100;
const ROLES: [RegExp, string][] = [
  [/engine\.process/, 'Inference'],
  [/apps\/api\//, 'API'],
  [/apps\/worker\//, 'Worker'],
  [/postgres/, 'Postgres'],
  [/stemhouse\.js/, 'Local S3, SQS and sign-in'],
  [/bench\//, 'Load generator'],
];

interface Process {
  pid: number;
  parent: number;
  nice: number;
  seconds: number;
  /** Of its children that have ended. */
  childSeconds: number;
  command: string;
}

function readProcess(folder: string): Process[] {
  try {
    const stat = readFileSync(`${folder}/stat`, 'latin1');
    // From the third field on: the second, the name, can hold anything.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const field = (number: number): number => Number(fields[number - 3]);
    const [seconds, childSeconds] = [14, 16].map((at) => (field(at) + field(at + 1)) / TICKS_A_SECOND);
    const command = readFileSync(`${folder}/cmdline`, 'latin1');
    const pid = Number.parseInt(stat);
    return [{ pid, parent: field(4), nice: field(19), seconds: seconds!, childSeconds: childSeconds!, command }];
  } catch {
    return []; // It has just ended.
  }
}

/** The CPU seconds so far of this process and all below it, by role. */
function secondsByRole(): Map<string, number> {
  const all = globSync('/proc/[0-9]*').flatMap(readProcess);
  const ours = all.filter(({ pid }) => pid === process.pid);
  const totals = new Map<string, number>();
  const add = (role: string, seconds: number): unknown => totals.set(role, (totals.get(role) ?? 0) + seconds);
  for (const { pid, nice, seconds, childSeconds, command } of ours) {
    ours.push(...all.filter(({ parent }) => parent === pid));
    const role = ROLES.find(([pattern]) => pattern.test(command))?.[1] ?? "The worker's ffmpeg";
    add(role === 'Inference' && nice > 0 ? 'Inference at low priority' : role, seconds);
    add(role === 'Worker' ? "The worker's ffmpeg" : role, childSeconds);
  }
  return totals;
}

/** Runs `work`, and says what share of one core each role used meanwhile. */
export async function withProcessorShares<Result>(work: () => Promise<Result>): Promise<[Result, Map<string, number>]> {
  const [before, startedAt] = [secondsByRole(), performance.now()];
  const result = await work();
  const seconds = (performance.now() - startedAt) / 1000;
  const shares = [...secondsByRole()].map(
    ([role, used]) => [role, (used - (before.get(role) ?? 0)) / seconds] as const,
  );
  return [result, new Map(shares)];
}
