import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  bundledModels,
  defaultModelDirectory,
  DISABLED_FILE_NAME,
  installedModels,
  installModel,
  ModelFileMismatch,
} from '#audio';
import type { ModelManifest, SeparationPlan } from '#domain';
import { announceFleetModels, BackgroundLoop, type Database, type Logger, ModelBucket } from '#platform';
import type { WorkerConfig } from '../worker-config.ts';
import { type BucketContents, BucketModels } from './bucket-models.ts';

/** Keeps this worker's models folder in step with the bucket, and Postgres in step with both. */
export class ModelSupply {
  readonly #directory: string;
  readonly #separates: boolean;
  readonly #source: BucketModels | undefined;
  /** What this process has downloaded or verified, by id. */
  readonly #verified = new Map<string, ModelManifest>();
  readonly #stopping = new AbortController();
  #lastDownload: Promise<unknown> = Promise.resolve();
  #loop: BackgroundLoop | undefined;

  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly logger: Logger,
  ) {
    const { MODEL_BUCKET: name } = config;
    this.#directory = config.STEMHOUSE_MODEL_DIR ?? defaultModelDirectory();
    this.#separates = config.WORKER_QUEUES.includes('separation');
    this.#source = name === undefined ? undefined : new BucketModels(new ModelBucket(config, name), database, logger);
  }

  /** Brings the bucket's models to a separation worker's folder. Calls made at the same time take turns. */
  download(): Promise<void> {
    const source = this.#source;
    if (!source || !this.#separates) return Promise.resolve();
    const done = this.#lastDownload.then(async () => this.#mirror(source, await source.read(this.#stopping.signal)));
    this.#lastDownload = done.catch(() => undefined);
    return done;
  }

  /** Another worker can announce a new model, and a job can ask for it, before this one has looked again. */
  async provideFor(plan: SeparationPlan): Promise<void> {
    const isHere = ({ id, sha256 }: SeparationPlan['models'][number]): boolean => {
      const manifest = this.#verified.get(id) ?? bundledModels().find((model) => model.manifest.id === id)?.manifest;
      return manifest?.files.every((file) => sha256.includes(file.sha256 ?? '')) ?? false;
    };
    if (this.#source && !plan.models.every(isHere)) await this.download();
  }

  /** Resolves once the models are known to the API, and keeps them current from then on. */
  async start(): Promise<void> {
    await this.#announce().catch((error: unknown) => {
      // Uploads and exports need no model, so a media worker starts whatever the state of the bucket.
      if (this.#separates) throw error;
      this.logger.warn({ err: error }, 'The models could not be announced');
    });
    this.#loop = new BackgroundLoop({
      name: 'models',
      intervalMs: this.config.MODEL_SYNC_SECONDS * 1000,
      logger: this.logger,
      step: async () => {
        try {
          await this.download();
          await this.#announce();
        } catch (error) {
          if (!this.#stopping.signal.aborted) throw error;
        }
      },
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#loop?.stop();
  }

  async #announce(): Promise<void> {
    if (!this.#source) {
      // A media worker's folder says little about the others', but it lets the first job be accepted and wake one.
      const models = await installedModels(this.#directory);
      return announceFleetModels(this.database.client, models, { unlessKnown: !this.#separates });
    }
    const { models, disabled } = await this.#source.read(this.#stopping.signal);
    const bundled = bundledModels()
      .map(({ manifest }) => manifest)
      .filter(({ id }) => !disabled.includes(id) && !models.some((model) => model.id === id));
    const all = [...models, ...bundled].sort((first, second) => (first.id < second.id ? -1 : 1));
    return announceFleetModels(this.database.client, all);
  }

  async #mirror(source: BucketModels, { models, disabled, fingerprintOf }: BucketContents): Promise<void> {
    await mkdir(this.#directory, { recursive: true });
    await writeFile(join(this.#directory, DISABLED_FILE_NAME), disabled.join('\n'));
    for (const manifest of models) {
      const { id } = manifest;
      if (isDeepStrictEqual(this.#verified.get(id), manifest)) continue;
      try {
        await installModel(manifest, this.#directory, {
          fetch: ({ name }, path) => source.bucket.download(`${id}/${name}`, path, this.#stopping.signal),
        });
        this.#verified.set(id, manifest);
        this.logger.info({ model: id }, 'Model verified');
      } catch (error) {
        if (!(error instanceof ModelFileMismatch)) throw error;
        this.logger.error({ err: error, model: id }, 'A model in the bucket is damaged and has been withdrawn');
        await source.reject(fingerprintOf(id, error.file));
      }
    }
  }
}
