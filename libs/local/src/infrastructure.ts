import { join } from 'node:path';
import { REGION } from './aws/signature.ts';
import { startObjectStore, type LocalObjectStore } from './object-store/object-store.ts';
import { startPostgres, type LocalPostgres } from './postgres/postgres.ts';
import { startQueues, type LocalQueues } from './queues/queues.ts';
import { onPreferredPort } from './system/loopback.ts';
import { supervise } from './system/supervisor.ts';
import { allStarted, startWithTeardown, type Stoppable } from './system/teardown.ts';

export interface InfrastructureOptions {
  directory: string;
  /** Used if it is free. A signed link names its port, so it outlives a restart only on the same one. */
  preferredStoragePort?: number;
  onPostgresLog?: (line: string) => void;
  /** Told when Postgres dies and is restarted. */
  onNotice?: (text: string) => void;
}

export interface LocalInfrastructure extends Stoppable {
  postgres: Omit<LocalPostgres, 'ended'>;
  objectStore: LocalObjectStore;
  queues: LocalQueues;
  /** The variables that point the API and the worker at these three. */
  environment: Record<string, string>;
}

/** Starts Postgres in `directory`/postgres, the object store in `directory`/storage, and the queues. */
export function startInfrastructure(options: InfrastructureOptions): Promise<LocalInfrastructure> {
  const { directory, preferredStoragePort, onPostgresLog, onNotice } = options;
  return startWithTeardown(async (teardown) => {
    const objectStore = await teardown.adopt(
      onPreferredPort(preferredStoragePort ?? 0, (port) =>
        startObjectStore({ directory: join(directory, 'storage'), bucket: 'stemhouse', port }),
      ),
    );
    const launchPostgres = (previous: LocalPostgres | undefined): Promise<LocalPostgres> =>
      startPostgres({ directory: join(directory, 'postgres'), port: previous?.port, onLog: onPostgresLog });
    const [postgres, queues] = await allStarted([
      teardown.adopt(supervise('Postgres', launchPostgres, onNotice)),
      teardown.adopt(startQueues({ credentials: objectStore.credentials })),
    ]);

    const environment = {
      DATABASE_URL: postgres.url,
      AWS_REGION: REGION,
      AWS_ACCESS_KEY_ID: objectStore.credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: objectStore.credentials.secretAccessKey,
      S3_ENDPOINT: objectStore.endpoint,
      S3_BUCKET: objectStore.bucket,
      SQS_ENDPOINT: queues.endpoint,
      SQS_SEPARATION_QUEUE_URL: queues.urls.separation,
      SQS_MEDIA_QUEUE_URL: queues.urls.media,
      SQS_SEPARATION_DLQ_URL: queues.urls.separationDeadLetter,
      SQS_MEDIA_DLQ_URL: queues.urls.mediaDeadLetter,
    };
    return { postgres, objectStore, queues, environment };
  });
}
