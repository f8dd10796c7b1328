import { join } from 'node:path';
import { REGION } from './aws/signature.ts';
import { startObjectStore, type LocalObjectStore } from './object-store/object-store.ts';
import { startPostgres, type LocalPostgres } from './postgres/postgres.ts';
import { startQueues, type LocalQueues } from './queues/queues.ts';
import { onPreferredPort } from './system/loopback.ts';
import { startWithTeardown, type Stoppable } from './system/teardown.ts';

export interface InfrastructureOptions {
  directory: string;
  /** Used if it is free. A signed link names its port, so it outlives a restart only on the same one. */
  preferredStoragePort?: number;
  onPostgresLog?: (line: string) => void;
}

export interface LocalInfrastructure extends Stoppable {
  postgres: LocalPostgres;
  objectStore: LocalObjectStore;
  queues: LocalQueues;
  /** The variables that point the API and the worker at these three. */
  environment: Record<string, string>;
}

/** Starts Postgres in `directory`/postgres, the object store in `directory`/storage, and the queues. */
export function startInfrastructure(options: InfrastructureOptions): Promise<LocalInfrastructure> {
  const { directory, preferredStoragePort, onPostgresLog } = options;
  return startWithTeardown(async (teardown) => {
    const adopt = <T extends Stoppable>(service: T): T => {
      teardown.add(service.stop);
      return service;
    };
    const objectStore = await onPreferredPort([preferredStoragePort], (port) =>
      startObjectStore({ directory: join(directory, 'storage'), bucket: 'stemhouse', port }),
    ).then(adopt);
    const starting = [
      startPostgres({ directory: join(directory, 'postgres'), onLog: onPostgresLog }).then(adopt),
      startQueues({ credentials: objectStore.credentials }).then(adopt),
    ] as const;
    // If one fails, the other must finish starting before it can be stopped.
    await Promise.allSettled(starting);
    const [postgres, queues] = await Promise.all(starting);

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
