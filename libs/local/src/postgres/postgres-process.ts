import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { runIfKilled } from '../system/watchdog.ts';
import { POSTGRES_ENVIRONMENT, postgresAccount, type Installation } from './installation.ts';

const KEPT_LINES = 20;

/** SIGTERM lets open sessions finish, so that a worker can hand its job back. SIGINT then ends any that linger. */
const STOP_AND_DELETE_COPY = `
  for signal in TERM 0 0 0 INT 0 0 0; do kill -$signal "$1" || break; sleep 1; done
  if [ -n "$2" ]; then rm -rf "$2"; fi`;

export interface PostgresProcess {
  child: ChildProcessWithoutNullStreams;
  /** The exit code, or null after a signal or a failure to spawn. */
  ended: Promise<number | null>;
  recentOutput: () => string;
}

/** Runs one of the Postgres programs on a cluster, tied to the life of this process. */
export function spawnPostgresProgram(
  installation: Installation,
  program: 'initdb' | 'postgres',
  cluster: string,
  args: string[],
  onLine?: (line: string) => void,
): PostgresProcess {
  // The child enters the cluster while still root, and /proc then leads there without passing the folders above it.
  const clusterPath = postgresAccount && process.platform === 'linux' ? '/proc/self/cwd' : cluster;
  const child = spawn(join(installation.root, 'bin', program), args, {
    ...postgresAccount,
    cwd: cluster,
    env: { ...POSTGRES_ENVIRONMENT, PGDATA: clusterPath },
    // Out of the terminal's process group: after Ctrl-C the database must outlast its clients.
    detached: true,
  });
  const disarm = runIfKilled(STOP_AND_DELETE_COPY, [
    String(child.pid),
    installation.temporary ? installation.root : '',
  ]);
  child.once('exit', disarm).once('error', disarm);

  const lines: string[] = [];
  const record = (line: string): void => {
    if (lines.push(line) > KEPT_LINES) lines.shift();
    onLine?.(line);
  };
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', record);
  for (const source of [child, child.stdin]) source.on('error', (error: Error) => record(error.message));

  const ended = new Promise<number | null>((resolve) => child.once('close', resolve));
  return { child, ended, recentOutput: () => lines.join('\n') };
}
