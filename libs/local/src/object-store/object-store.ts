import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import type { AwsCredentials } from '../aws/signature.ts';
import { lockDirectory } from '../system/directory-lock.ts';
import { closeServer, listenOnLoopback, loopbackUrl } from '../system/loopback.ts';
import { makePrivateDirectory, readOrCreateJson } from '../system/private-files.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { Blobs } from './blobs.ts';
import { Catalog } from './catalog.ts';
import type { S3Reply } from './operation.ts';
import { route } from './router.ts';

export interface ObjectStoreOptions {
  directory: string;
  bucket: string;
  port?: number;
}

export interface LocalObjectStore extends Stoppable {
  endpoint: string;
  port: number;
  bucket: string;
  credentials: AwsCredentials;
}

/** Any origin may ask, because nothing is answered without a signature and no cookie is involved. */
const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'ETag, Content-Range, Content-Length, Content-Disposition, Accept-Ranges',
};

const credentialsSchema = z.object({ accessKeyId: z.string().min(1), secretAccessKey: z.string().min(1) });

const randomCredentials = (): AwsCredentials => ({
  accessKeyId: `LOCAL${randomBytes(8).toString('hex').toUpperCase()}`,
  secretAccessKey: randomBytes(30).toString('base64url'),
});

async function send(message: IncomingMessage, response: ServerResponse, reply: S3Reply): Promise<void> {
  const { status = 200, headers, body } = reply;
  // A client that is still sending a refused body may not read the answer until it has finished.
  message.resume();
  response.writeHead(status, { ...CORS_HEADERS, ...headers });
  if (typeof body === 'object') await pipeline(body, response);
  else response.end(body);
}

/** Starts a path-style S3 server on loopback, with one bucket, whose objects and credentials live in `directory`. */
export function startObjectStore({
  directory,
  bucket,
  port: wantedPort,
}: ObjectStoreOptions): Promise<LocalObjectStore> {
  return startWithTeardown(async (teardown) => {
    const blobDirectory = join(directory, 'blobs');
    await makePrivateDirectory(blobDirectory);
    teardown.add(lockDirectory(directory, 'object store'));
    const credentials = await readOrCreateJson(
      join(directory, 'credentials.json'),
      credentialsSchema,
      randomCredentials,
    );
    const catalog = new Catalog(join(directory, 'catalog.sqlite'));
    teardown.add(() => catalog.close());
    const blobs = new Blobs(blobDirectory);
    // A kill can leave files that were still arriving, or about to be deleted.
    await blobs.removeAllExcept(catalog.blobIds());

    const inProgress = new Set<Promise<unknown>>();
    // No time limits: an upload may be slow, and closing an idle connection can race with its next request.
    const server = createServer({ requestTimeout: 0, keepAliveTimeout: 0 }, (message, response) => {
      const exchange = route({ name: bucket, catalog, blobs }, credentials, message)
        .then((reply) => send(message, response, reply))
        .catch(() => response.destroy())
        .finally(() => inProgress.delete(exchange));
      inProgress.add(exchange);
    });
    const port = await listenOnLoopback(server, wantedPort);
    teardown.add(() => Promise.all(inProgress));
    teardown.add(() => closeServer(server));
    return { endpoint: loopbackUrl(port), port, bucket, credentials };
  });
}
