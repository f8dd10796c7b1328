// Runs the specs that use storage against an S3 server that is not ours: the one in the settings, or else Ceph.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { z } from 'zod';
import { ConfigError, httpUrl, loadConfig } from '#platform';
import { createOutsideBucket, type S3Server, SERVER_VARIABLE } from '#testing/outside-bucket';
import { repositoryRoot } from '#testing/test-data';
import { isCephInstalled, startCeph } from './ceph.ts';

const SPECS = [
  'libs/platform/test/object-storage.spec.ts',
  'apps/api/test/uploads.spec.ts',
  'apps/api/test/storage.spec.ts',
];

const serverSchema = z.object({
  S3_ENDPOINT: httpUrl(),
  S3_REGION: z.string().default('us-east-1'),
  S3_ACCESS_KEY_ID: z.string(),
  S3_SECRET_ACCESS_KEY: z.string(),
});

function findServer(cleanup: AsyncDisposableStack, signal: AbortSignal): S3Server | Promise<S3Server> {
  if (process.env.S3_ENDPOINT) return loadConfig(serverSchema, process.env);
  if (!isCephInstalled()) {
    throw new ConfigError(
      'Set S3_ENDPOINT, S3_ACCESS_KEY_ID and S3_SECRET_ACCESS_KEY, or install Ceph: apt-get install radosgw ceph-mon ceph-osd',
    );
  }
  console.log('Starting Ceph on loopback.');
  return startCeph(cleanup, signal);
}

async function check(jestArguments: string[]): Promise<boolean> {
  const interrupted = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interrupted.abort());
  await using cleanup = new AsyncDisposableStack();
  const server = await findServer(cleanup, interrupted.signal);
  process.env[SERVER_VARIABLE] = JSON.stringify(server);
  // So that a wrong address or key gives one line, and not a failure of every test.
  const trial = await createOutsideBucket().catch((error: unknown) => {
    throw new ConfigError(`No bucket could be made at ${server.S3_ENDPOINT}: ${String(error)}`);
  });
  await trial?.remove();

  console.log(`Checking ${server.S3_ENDPOINT}`);
  const jest = spawn(process.execPath, [join(repositoryRoot, 'tools/jest.js'), ...jestArguments], { stdio: 'inherit' });
  interrupted.signal.addEventListener('abort', () => jest.kill());
  const [code] = (await once(jest, 'exit')) as [number | null];
  return code === 0;
}

try {
  const given = process.argv.slice(2);
  const namesSpecs = given[0] !== undefined && !given[0].startsWith('-');
  process.exitCode = (await check(namesSpecs ? given : [...SPECS, ...given])) ? 0 : 1;
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
