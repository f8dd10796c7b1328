import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedModels } from '#audio';
import { type LocalInfrastructure, startInfrastructure } from '#local';
import {
  announceFleetModels,
  Database,
  ensureUser,
  issueApiKey,
  loadConfig,
  MessageQueues,
  migrate,
  ObjectStorage,
  platformConfigSchema,
  postLedgerEntry,
} from '#platform';
import { ApiUser } from './api-user.ts';
import { contractCheck, type OpenApiDocument } from './openapi-contract.ts';
import { createOutsideBucket, type OutsideBucket } from './outside-bucket.ts';
import { type Program, startProgram } from './programs.ts';
import { writeTinyModel } from './tiny-model.ts';

export const ADMIN_EMAIL = 'admin@stemhouse.test';

interface DeploymentOptions {
  /** For the API and every worker. */
  environment?: NodeJS.ProcessEnv;
  /** What the first worker serves; null starts none. Without `separation`, jobs stay queued. */
  workerQueues?: 'separation,media' | 'media' | null;
}

interface UserOptions {
  plan?: 'free' | 'paid';
  credits?: number;
  email?: string;
  emailVerified?: boolean;
}

/** Real Postgres, S3 and SQS, with the built API and worker as separate processes and a tiny model. */
export class Deployment {
  readonly directory: string;
  readonly infrastructure: LocalInfrastructure;
  readonly environment: NodeJS.ProcessEnv;
  readonly database: Database;
  readonly storage: ObjectStorage;
  readonly queues: MessageQueues;
  /** In the order of their start; the first is the API. */
  readonly programs: Program[] = [];
  anonymous!: ApiUser;
  #outsideBucket: OutsideBucket | undefined;

  private constructor(directory: string, infrastructure: LocalInfrastructure, environment: NodeJS.ProcessEnv) {
    this.directory = directory;
    this.infrastructure = infrastructure;
    this.environment = environment;
    const config = loadConfig(platformConfigSchema, environment);
    this.database = new Database(config);
    this.storage = new ObjectStorage(config);
    this.queues = new MessageQueues(config);
  }

  static async start({ environment, workerQueues = 'separation,media' }: DeploymentOptions = {}): Promise<Deployment> {
    const directory = await mkdtemp(join(tmpdir(), 'stemhouse-test-'));
    const infrastructure = await startInfrastructure({ directory });
    await migrate(infrastructure.postgres.url);
    const outsideBucket = await createOutsideBucket();
    const deployment = new Deployment(directory, infrastructure, {
      ...infrastructure.environment,
      ...outsideBucket?.environment,
      STEMHOUSE_ENV: 'development',
      PORT: '0',
      PUBLIC_URL: 'http://127.0.0.1',
      ADMIN_EMAILS: ADMIN_EMAIL,
      RATE_LIMIT_USER: '100000000',
      RATE_LIMIT_ANONYMOUS: '100000000',
      RATE_LIMIT_AUTH_FAILURES: '100000000',
      RATE_LIMIT_FREE_SHARE: '100000000',
      OUTGOING_ALLOW_LOOPBACK: 'true',
      HOUSEKEEPING_SECONDS: '1',
      TASK_RETRY_SECONDS: '1',
      PROBE_WAIT_SECONDS: '90',
      STEMHOUSE_THREADS: '1',
      STEMHOUSE_MODEL_DIR: await writeTinyModel(join(directory, 'model')),
      STEMHOUSE_CACHE_DIR: join(directory, 'cache'),
      WORKER_SCRATCH_DIR: join(directory, 'scratch'),
      ...environment,
    });
    deployment.#outsideBucket = outsideBucket;
    if (!workerQueues) {
      // As if a worker had run once and the fleet had then scaled to zero.
      const models = await installedModels(deployment.environment.STEMHOUSE_MODEL_DIR);
      await announceFleetModels(deployment.database.client, models);
    }
    const starting = [
      deployment.startApi(),
      workerQueues && deployment.startWorker({ WORKER_QUEUES: workerQueues }),
    ] as const;
    const [api] = await Promise.all(starting).catch(async (error: unknown) => {
      await Promise.allSettled(starting);
      await deployment.stop();
      throw error;
    });
    const url = `http://127.0.0.1:${api.port}`;
    const document = (await (await fetch(`${url}/openapi.json`)).json()) as OpenApiDocument;
    deployment.anonymous = new ApiUser({ url, check: contractCheck(document) });
    deployment.programs.sort((first, second) => Number(second === api) - Number(first === api));
    return deployment;
  }

  startApi(environment?: NodeJS.ProcessEnv): Promise<Program> {
    return this.#start('api', environment);
  }

  startWorker(environment?: NodeJS.ProcessEnv): Promise<Program> {
    return this.#start('worker', { WORKER_QUEUES: 'separation', ...environment });
  }

  async createUser(options: UserOptions = {}): Promise<ApiUser> {
    const subject = randomUUID();
    const { plan = 'paid', credits = 100, email = `${subject}@stemhouse.test`, emailVerified = true } = options;
    return this.database.transaction(async (transaction) => {
      const { id } = await ensureUser(transaction, { issuer: 'test', subject, email, emailVerified });
      await transaction.user.update({ where: { id }, data: { plan } });
      const grant = { userId: id, kind: 'grant', amount: credits, cause: `test:${id}`, description: 'Test' } as const;
      if (credits > 0) await postLedgerEntry(transaction, grant);
      const { secret } = await issueApiKey(transaction, { userId: id, name: 'Test', prefix: 'sk_test_' });
      return this.anonymous.with({ id, token: secret });
    });
  }

  createAdmin(): Promise<ApiUser> {
    return this.createUser({ email: ADMIN_EMAIL });
  }

  /** A path in this deployment's own temporary folder. */
  path(...parts: string[]): string {
    return join(this.directory, ...parts);
  }

  async stop(): Promise<void> {
    await Promise.all(this.programs.map((program) => program.stop()));
    this.storage.close();
    this.queues.close();
    await this.database.close();
    await this.infrastructure.stop();
    await rm(this.directory, { recursive: true, force: true });
    await this.#outsideBucket?.remove();
  }

  async #start(name: 'api' | 'worker', environment?: NodeJS.ProcessEnv): Promise<Program> {
    const program = await startProgram(name, { ...this.environment, ...environment });
    this.programs.push(program);
    return program;
  }
}
