import { join } from 'node:path';
import { startInfrastructure, type LocalInfrastructure } from '../infrastructure.ts';
import { errorCode, LocalStackError } from '../system/errors.ts';
import { isPortInUse, onPreferredPort, probePort } from '../system/loopback.ts';
import { makePrivateDirectory } from '../system/private-files.ts';
import { allStarted, startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { startApplication, type Application } from './application.ts';
import { openDataDirectory } from './data-directory.ts';
import { localEnvironment } from './environment.ts';
import { logFileWriter } from './log-file.ts';
import type { LocalKeys } from './prepare-database.ts';

export const DEFAULT_PORT = 4400;

export interface LocalServiceOptions {
  dataDirectory: string;
  /** 0 for any free port. Left out, it is 4400 if that is free, and otherwise any. */
  port?: number;
  /** The settings for API and worker, in place of `process.env`. */
  environment?: NodeJS.ProcessEnv;
  /** Receives warnings, errors and news of restarts. */
  onNotice?: (text: string) => void;
  /** Abandons a start that is still in progress. */
  signal?: AbortSignal;
}

export interface LocalService extends LocalKeys, Stoppable {
  url: string;
  port: number;
  /** The path of local.json. */
  announcementPath: string;
  logDirectory: string;
  infrastructure: LocalInfrastructure;
}

/** Starts on the port that the user chose, and says so plainly if it cannot be had. */
async function onChosenPort<T>(port: number, start: (port: number) => Promise<T>): Promise<T> {
  try {
    return await start(port);
  } catch (error) {
    if (!isPortInUse(error)) throw error;
    throw new LocalStackError(
      `Port ${port} is in use. Choose another with --port, or leave that out to get a free one.`,
    );
  }
}

/** Finds a bad port before the slow steps do. */
async function checkPort(port: number): Promise<void> {
  await onChosenPort(port, probePort).catch((error: unknown) => {
    if (errorCode(error) !== 'EACCES') throw error;
    throw new LocalStackError(`This user may not listen on port ${port}. Choose one above 1023.`);
  });
}

/** The whole service on loopback: Postgres, storage, queues, the API, a worker, and two users with API keys. */
export function startLocalService(options: LocalServiceOptions): Promise<LocalService> {
  const { port: chosenPort, onNotice, signal } = options;
  return startWithTeardown(async (teardown) => {
    const data = await teardown.adopt(openDataDirectory(options.dataDirectory));
    if (chosenPort) await checkPort(chosenPort);
    const logDirectory = join(data.path, 'logs');
    await makePrivateDirectory(logDirectory);

    const [infrastructure, { prepareDatabase }] = await allStarted([
      teardown.adopt(
        startInfrastructure({
          directory: data.path,
          preferredStoragePort: data.previousStoragePort === chosenPort ? undefined : data.previousStoragePort,
          onPostgresLog: logFileWriter(join(logDirectory, 'postgres.log')),
          onNotice,
        }),
      ),
      // Prisma and the AWS SDK take a while to load, which is best spent waiting for Postgres.
      import('./prepare-database.ts'),
    ]);
    // The object store runs in this process.
    (await import('#platform')).collectBuffersEarly();
    await data.rememberStoragePort(infrastructure.objectStore.port);
    const keys = await prepareDatabase(infrastructure.postgres.url, data.path);

    const environment = localEnvironment(options.environment ?? process.env, infrastructure.environment);
    const startOn = (port: number): Promise<Application> =>
      startApplication({ port, dataDirectory: data.path, logDirectory, environment, onNotice, signal });
    const { url, port } = await teardown.adopt(
      chosenPort ? onChosenPort(chosenPort, startOn) : onPreferredPort(chosenPort ?? DEFAULT_PORT, startOn),
    );
    signal?.throwIfAborted();

    const announcement = await teardown.adopt(
      data.announce({ url, api_key: keys.apiKey, admin_api_key: keys.adminApiKey }),
    );
    return { url, port, ...keys, announcementPath: announcement.path, logDirectory, infrastructure };
  });
}
