import { readdirSync, readFileSync } from 'node:fs';

/** Linux counts CPU time in hundredths of a second, whatever the kernel's own tick. */
const TICKS_PER_SECOND = 100;

export const WORKER_PARTS = ['engine main', 'engine lanes', 'ffmpeg', 'worker'] as const;
export const PARTS = [...WORKER_PARTS, 'S3 and SQS', 'API', 'Postgres'] as const;
type Part = (typeof PARTS)[number];
export type CpuSeconds = Record<Part, number>;

/** A process's or a thread's own time, and that of the children that have ended. */
function timesOf(folder: string): { own: number; children: number } {
  const stat = readFileSync(`${folder}/stat`, 'utf8');
  const [user, system, childUser, childSystem] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12, 16).map(Number);
  return { own: (user! + system!) / TICKS_PER_SECOND, children: (childUser! + childSystem!) / TICKS_PER_SECOND };
}

function partOf(pid: string): Part {
  const command = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  if (command.includes('engine.process')) return 'engine main';
  if (command.includes('apps/worker')) return 'worker';
  if (command.includes('apps/api')) return 'API';
  if (command.includes('ffmpeg')) return 'ffmpeg';
  return command.includes('postgres') ? 'Postgres' : 'S3 and SQS';
}

function addTree(pid: string, total: CpuSeconds): void {
  const part = partOf(pid);
  const { own, children } = timesOf(`/proc/${pid}`);
  if (part === 'engine main') {
    const main = timesOf(`/proc/${pid}/task/${pid}`).own;
    total[part] += main;
    // With them count the threads that write files and collect garbage.
    total['engine lanes'] += own - main;
    total.ffmpeg += children;
  } else {
    total[part] += own + children;
  }
  for (const task of readdirSync(`/proc/${pid}/task`)) {
    const pids = readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean);
    for (const child of pids) addTree(child, total);
  }
}

/** What every process below this one has used so far. Linux only. */
export function cpuSecondsOfService(): CpuSeconds {
  for (;;) {
    const total = Object.fromEntries(PARTS.map((part) => [part, 0])) as CpuSeconds;
    try {
      const children = readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').split(' ').filter(Boolean);
      for (const child of children) addTree(child, total);
      return total;
    } catch (error) {
      // Something ended meanwhile, and its time has moved to its parent.
      if (!['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }
}
