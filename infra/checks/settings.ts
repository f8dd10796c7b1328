// Gives each container's environment to the schema that its program checks at start, production rules included.
import { hash } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { ConfigError, loadConfig, platformConfigSchema } from '#platform';
import { PROJECT_ROOT } from '../project-files.ts';
import { type Container, type ProgramName, programOf } from './containers.ts';
import type { Image } from './dockerfile.ts';

export type SettingSchemas = Record<ProgramName, z.ZodObject>;

/** Read by the Postgres driver. */
const DRIVER_SETTINGS = ['PGPASSWORD'];
const SECRET_NAME = /SECRET|PASSWORD/;
const SECRET_PREFIXES: Partial<Record<string, string>> = {
  STRIPE_SECRET_KEY: 'sk_live_',
  STRIPE_WEBHOOK_SECRET: 'whsec_',
};
const WORKER_HEALTH_COMMAND = 'node dist/apps/worker/src/health-check.js';
const WRITTEN_FOLDERS = ['TMPDIR', 'WORKER_SCRATCH_DIR', 'STEMHOUSE_CACHE_DIR', 'STEMHOUSE_MODEL_DIR'];

/** From the build: the API's source uses decorators, which Node cannot strip. */
export async function loadSettingSchemas(): Promise<SettingSchemas> {
  const built = async (program: string): Promise<z.ZodObject> => {
    const exports = (await import(join(PROJECT_ROOT, `dist/apps/${program}/src/${program}-config.js`))) as Record<
      string,
      unknown
    >;
    return z.instanceof(z.ZodObject).parse(exports[`${program}ConfigSchema`]);
  };
  return {
    api: await built('api'),
    worker: await built('worker'),
    migration: platformConfigSchema.pick({ DATABASE_URL: true }),
  };
}

export const apiSecretNames = ({ api, worker }: SettingSchemas): string[] =>
  Object.keys(api.shape).filter((name) => SECRET_NAME.test(name) && !(name in worker.shape));

export const sampleSecret = (name: string): string => (SECRET_PREFIXES[name] ?? '') + hash('sha256', name);

export function* checkSettings(
  container: Container,
  images: Map<string, Image>,
  schemas: SettingSchemas,
): Iterable<string> {
  const image = images.get(container.target);
  const program = programOf(container, image);
  const faults =
    image && program ? faultsOf(container, image, program, schemas) : ['it runs no image and program of ours'];
  for (const fault of faults) yield `${container.name}: ${fault}.`;
}

function* faultsOf(
  container: Container,
  image: Image,
  program: ProgramName,
  schemas: SettingSchemas,
): Iterable<string> {
  const secrets = Object.fromEntries(container.secretNames.map((name) => [name, sampleSecret(name)]));
  const environment = { ...image.environment, ...container.environment, ...secrets };
  const known = [...DRIVER_SETTINGS, ...Object.values(schemas).flatMap(({ shape }) => Object.keys(shape))];
  for (const name of [...Object.keys(container.environment), ...container.secretNames]) {
    if (!known.includes(name)) yield `no program reads ${name}`;
  }
  for (const [name, value] of Object.entries(container.environment)) {
    if (SECRET_NAME.test(name) || URL.parse(value)?.password) yield `${name} is a secret in the plain environment`;
  }
  for (const name of program === 'api' ? [] : apiSecretNames(schemas)) {
    if (container.secretNames.includes(name)) yield `${name} is for the API alone`;
  }

  let config: Record<string, unknown>;
  try {
    config = loadConfig(schemas[program], environment);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    yield* error.message.split('\n  ').slice(1);
    return;
  }

  if (!environment.PGPASSWORD) yield 'PGPASSWORD is required, since DATABASE_URL holds no password';
  const certificates = URL.parse(environment.DATABASE_URL ?? '')?.searchParams.get('sslrootcert');
  if (certificates && !image.addedFiles.includes(certificates)) yield `the image has no ${certificates}`;
  if (program === 'migration') return;

  if (config.STEMHOUSE_ENV !== 'production') yield 'STEMHOUSE_ENV must be production';
  if (program === 'api') {
    if (config.HOST !== '0.0.0.0') yield 'HOST must be 0.0.0.0 for the proxy to reach it';
    if (!config.WEBHOOK_ENCRYPTION_SECRET)
      yield 'without WEBHOOK_ENCRYPTION_SECRET, a new session secret loses the webhooks';
    if (config.TRUST_PROXY !== 1) yield 'TRUST_PROXY must be 1 behind one proxy';
    if (!container.ports.some((port) => port === config.PORT)) yield 'PORT is not a port of the container';
  }
  if (
    program === 'worker' &&
    !(container.healthCommand?.join(' ') === WORKER_HEALTH_COMMAND && config.WORKER_HEALTH_PORT)
  ) {
    yield `a worker needs WORKER_HEALTH_PORT and the health check \`${WORKER_HEALTH_COMMAND}\``;
  }
  for (const name of program === 'worker' ? WRITTEN_FOLDERS : ['TMPDIR']) {
    const isWritable = (folder: string): boolean =>
      image.volumes.includes(folder) && `${environment[name] ?? ''}/`.startsWith(`${folder}/`);
    if (!container.writableFolders.some(isWritable))
      yield `${name} is not in a volume that the image's user can write to`;
  }
}
