import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, lchown, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { errorCode, LocalStackError } from '../system/errors.ts';
import { readTextIfPresent } from '../system/private-files.ts';
import { postgresAccount, type Installation } from './installation.ts';
import { spawnPostgresProgram } from './postgres-process.ts';

export const SUPERUSER = 'stemhouse';

const DRAFT_PREFIX = 'initdb-';
const ORPHAN_PATIENCE_MS = 10_000;

async function giveToPostgresAccount(cluster: string): Promise<void> {
  if (!postgresAccount || (await stat(cluster)).uid === postgresAccount.uid) return;
  const { uid, gid } = postgresAccount;
  // The folder itself goes last, as the sign that the rest is done.
  for (const path of [...(await readdir(cluster, { recursive: true })), '.'])
    await lchown(join(cluster, path), uid, gid);
}

/** Built under another name and renamed when whole, so that an interrupted initdb is never taken for a database. */
async function createCluster(installation: Installation, directory: string, password: string): Promise<string> {
  const draft = await mkdtemp(join(directory, DRAFT_PREFIX));
  await giveToPostgresAccount(draft);
  const initdb = spawnPostgresProgram(installation, 'initdb', draft, [
    `--username=${SUPERUSER}`,
    '--auth=reject',
    '--encoding=UTF8',
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ]);
  if ((await initdb.ended) !== 0) throw new LocalStackError(`initdb failed:\n${initdb.recentOutput()}`);

  // initdb takes a password only from a file, and the account it runs as may be unable to reach any of ours.
  const setup = spawnPostgresProgram(installation, 'postgres', draft, ['--single', '--exit-on-error=on', 'postgres']);
  setup.child.stdin.end(`ALTER ROLE ${SUPERUSER} PASSWORD '${password}'\n`);
  if ((await setup.ended) !== 0) throw new LocalStackError(`Postgres could not be set up:\n${setup.recentOutput()}`);
  await writeFile(join(draft, 'pg_hba.conf'), 'host all all 127.0.0.1/32 scram-sha-256\n');
  return draft;
}

/** Returns the path of the cluster in `directory`, creating it the first time. */
export async function prepareCluster(installation: Installation, directory: string, password: string): Promise<string> {
  const cluster = join(directory, 'cluster');
  for (const name of await readdir(directory)) {
    if (name.startsWith(DRAFT_PREFIX))
      await rm(join(directory, name), { recursive: true, force: true, maxRetries: 10 });
  }
  if (!existsSync(cluster)) await rename(await createCluster(installation, directory, password), cluster);
  // A folder restored from a backup may have another owner and a mode that Postgres refuses.
  await giveToPostgresAccount(cluster);
  await chmod(cluster, 0o700);
  return cluster;
}

/** Marks a server's command line as serving this very folder, and not a copy of it. */
export async function clusterMarker(cluster: string): Promise<string> {
  const { dev, ino } = await stat(cluster, { bigint: true });
  return `--cluster-name=stemhouse-${dev}-${ino}-local`;
}

/** Empty for a process that is gone. */
async function commandLine(pid: number): Promise<string> {
  const reading =
    process.platform === 'linux'
      ? readFile(`/proc/${pid}/cmdline`, 'utf8')
      : promisify(execFile)('ps', ['-ww', '-o', 'args=', '-p', String(pid)]).then(({ stdout }) => stdout);
  return reading.catch(() => '');
}

/** Stops a server that outlived its owner, and clears its pid file. The caller holds the folder's lock. */
export async function stopOrphanedServer(cluster: string): Promise<void> {
  const pidFile = join(cluster, 'postmaster.pid');
  const pid = Number.parseInt((await readTextIfPresent(pidFile)) ?? '');
  const marker = await clusterMarker(cluster);
  const deadline = Date.now() + ORPHAN_PATIENCE_MS;
  // After a reboot the pid may belong to anything, so only a process that carries the marker is signalled.
  while (pid > 0 && (await commandLine(pid)).includes(marker)) {
    try {
      process.kill(pid, Date.now() < deadline ? 'SIGINT' : 'SIGKILL');
    } catch (error) {
      if (errorCode(error) !== 'ESRCH') throw error;
    }
    await sleep(50);
  }
  await rm(pidFile, { force: true });
}
