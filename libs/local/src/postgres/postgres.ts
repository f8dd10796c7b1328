import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { lockDirectory } from '../system/directory-lock.ts';
import { LocalStackError } from '../system/errors.ts';
import { LOOPBACK, probePort } from '../system/loopback.ts';
import { makePrivateDirectory, readOrCreateJson } from '../system/private-files.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { clusterMarker, prepareCluster, stopOrphanedServer, SUPERUSER } from './cluster.ts';
import { prepareInstallation, type Installation } from './installation.ts';
import { spawnPostgresProgram, type PostgresProcess } from './postgres-process.ts';

export interface PostgresOptions {
  directory: string;
  port?: number;
  /** Receives each line of the server's log. */
  onLog?: (line: string) => void;
}

export interface LocalPostgres extends Stoppable {
  /** Connects as a superuser, so a test may create databases of its own. */
  url: string;
  port: number;
  /** Resolves when the server has ended, whether or not it was asked to. */
  ended: Promise<unknown>;
}

const READY = 'database system is ready to accept connections';
/** The port was taken since we probed it, or the sessions of a killed server have not all noticed yet. */
const PASSING_FAILURE = /could not bind|shared memory block .* is still in use/;
const MAX_LAUNCHES = 50;
const SHUTDOWN_PATIENCE_MS = 20_000;

const credentialsSchema = z.object({ password: z.hex() });

async function launch(
  installation: Installation,
  cluster: string,
  { port: wantedPort, onLog }: PostgresOptions,
): Promise<{ server: PostgresProcess; port: number }> {
  for (let launches = 1; ; launches++) {
    await stopOrphanedServer(cluster);
    const port = await probePort(wantedPort);
    const ready = Promise.withResolvers<'ready'>();
    const settings = [
      await clusterMarker(cluster),
      `--port=${port}`,
      `--listen-addresses=${LOOPBACK}`,
      '--unix-socket-directories=',
      '--max-connections=200',
      '--log-checkpoints=off',
    ];
    const server = spawnPostgresProgram(installation, 'postgres', cluster, settings, (line) => {
      if (line.includes(READY)) ready.resolve('ready');
      onLog?.(line);
    });
    if ((await Promise.race([ready.promise, server.ended])) === 'ready') return { server, port };
    if (launches === MAX_LAUNCHES || !PASSING_FAILURE.test(server.recentOutput())) {
      throw new LocalStackError(`Postgres did not start on ${cluster}:\n${server.recentOutput()}`);
    }
    await sleep(200);
  }
}

async function shutDown({ child, ended }: PostgresProcess): Promise<void> {
  // To Postgres, SIGINT means "roll back and checkpoint", and SIGQUIT "leave now and recover at the next start".
  child.kill('SIGINT');
  const impatience = setTimeout(() => child.kill('SIGQUIT'), SHUTDOWN_PATIENCE_MS);
  await ended;
  clearTimeout(impatience);
}

/** Starts a real Postgres on loopback, with its data and password in `directory`. */
export function startPostgres(options: PostgresOptions): Promise<LocalPostgres> {
  return startWithTeardown(async (teardown) => {
    const directory = resolve(options.directory);
    await makePrivateDirectory(directory);
    teardown.add(lockDirectory(directory, 'Postgres'));
    const installation = await prepareInstallation();
    if (installation.temporary) teardown.add(() => rm(installation.root, { recursive: true, force: true }));

    const { password } = await readOrCreateJson(join(directory, 'credentials.json'), credentialsSchema, () => ({
      password: randomBytes(24).toString('hex'),
    }));
    const cluster = await prepareCluster(installation, directory, password);
    const { server, port } = await launch(installation, cluster, options);
    teardown.add(() => shutDown(server));
    return { url: `postgresql://${SUPERUSER}:${password}@${LOOPBACK}:${port}/postgres`, port, ended: server.ended };
  });
}
