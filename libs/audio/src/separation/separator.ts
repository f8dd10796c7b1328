import { mkdir, rename } from 'node:fs/promises';
import { availableParallelism, homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { assertOptionsAgree, type ErrorCode, outputFileName, StemhouseError } from '#domain';
import { defaultModelDirectory } from '../models/installed-models.ts';
import { throwEncodeFailure } from '../output/encoding.ts';
import { createScratchFolder } from '../output/scratch-folder.ts';
import { EngineConnection } from './engine-connection.ts';
import type { EngineJob, EngineSettings } from './engine-messages.ts';
import type { SeparationRequest, SeparationResult, SeparatorSettings, WarmUpResult } from './separation-types.ts';

const PREVIEW_FOLDER = 'previews';
/** After these a session or the device may be in a state that fails every later run. */
const SPOILS_PROCESS: ErrorCode[] = [
  'inference_crashed',
  'inference_stalled',
  'invalid_model_output',
  'model_unavailable',
  'provider_unavailable',
];

export function defaultCacheDirectory(): string {
  const { STEMHOUSE_CACHE_DIR: configured, XDG_CACHE_HOME: cacheHome } = process.env;
  if (configured) return configured;
  return cacheHome ? join(cacheHome, 'stemhouse') : join(homedir(), '.cache', 'stemhouse');
}

export function completeSettings({
  provider,
  threads,
  cacheDirectory,
  modelDirectory,
}: SeparatorSettings): EngineSettings {
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0)) {
    throw new TypeError('threads must be a positive whole number.');
  }
  return {
    provider,
    threads: threads ?? availableParallelism(),
    cacheDirectory: resolve(cacheDirectory ?? defaultCacheDirectory()),
    modelDirectory: resolve(modelDirectory ?? defaultModelDirectory()),
  };
}

/** Moves the finished files from the scratch folder to their names. */
async function publish(result: SeparationResult, { outputDirectory, options }: SeparationRequest): Promise<void> {
  const move = async (from: string, ...name: string[]): Promise<string> => {
    const to = join(outputDirectory, ...name);
    await mkdir(dirname(to), { recursive: true });
    await rename(from, to);
    return to;
  };
  for (const stem of result.stems) {
    stem.path = await move(stem.path, outputFileName(options, stem.name));
    if (stem.previewPath) stem.previewPath = await move(stem.previewPath, PREVIEW_FOLDER, `${stem.name}.mp3`);
  }
  for (const extra of result.extras) extra.path = await move(extra.path, extra.fileName);
  if (result.original)
    result.original.previewPath = await move(result.original.previewPath, PREVIEW_FOLDER, 'original.mp3');
}

/**
 * Separates files in a child process that stays warm between calls and is replaced if it dies, freezes or
 * fails a run. No audio passes through the caller's process. Calls made at the same time run one after another,
 * unless one `overtakes`.
 */
export class Separator implements AsyncDisposable {
  readonly #settings: EngineSettings;
  #connection: EngineConnection | undefined;
  #lastTask: Promise<unknown> = Promise.resolve();
  #running: SeparationRequest | undefined;
  #overtaking: Promise<unknown> | undefined;
  #closed = false;

  constructor(settings: SeparatorSettings) {
    this.#settings = completeSettings(settings);
  }

  /** Of the inference process, while there is one. */
  get pid(): number | undefined {
    return this.#connection?.alive ? this.#connection.pid : undefined;
  }

  /** Verifies every installed model and loads the usual one. Optional: a separation does so for those it runs. */
  warmUp(): Promise<WarmUpResult> {
    return this.#inTurn(async () => (await this.#perform({ type: 'warm-up' })) as WarmUpResult);
  }

  /** On any failure or abort, nothing is left in the output directory. */
  separate(request: SeparationRequest): Promise<SeparationResult> {
    if (request.overtakes && this.#running && !this.#overtaking) return this.#overtake(request, this.#running);
    return this.#inTurn(() => {
      this.#running = request;
      return this.#separate(request, false).finally(() => (this.#running = undefined));
    });
  }

  /** Ends the inference process for good. A separation in progress rejects, and is cleaned up before this resolves. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#connection?.close();
    await Promise.all([this.#lastTask, this.#overtaking]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #overtake(request: SeparationRequest, overtaken: SeparationRequest): Promise<SeparationResult> {
    const startedAt = performance.now();
    const result = this.#separate(request, true).finally(() => {
      this.#overtaking = undefined;
      if (this.#running === overtaken) overtaken.onOvertaken?.((performance.now() - startedAt) / 1000);
    });
    this.#overtaking = result.catch(() => undefined);
    return result;
  }

  async #separate(request: SeparationRequest, overtakes: boolean): Promise<SeparationResult> {
    const { options, plan, previews = false, maxDurationSeconds = Infinity, signal } = request;
    assertOptionsAgree(options);
    await using scratch = await createScratchFolder(request.outputDirectory);
    signal?.throwIfAborted();
    const inputPath = resolve(request.inputPath);
    const job: EngineJob = {
      inputPath,
      scratchFolder: scratch.path,
      options,
      plan,
      previews,
      maxDurationSeconds,
      overtakes,
    };
    const result = (await this.#perform({ type: 'separate', job }, signal, request).finally(() =>
      signal?.throwIfAborted(),
    )) as SeparationResult;
    await publish(result, request).catch(throwEncodeFailure);
    return result;
  }

  async #perform(...request: Parameters<EngineConnection['perform']>): Promise<unknown> {
    const connection = this.#connect();
    try {
      return await connection.perform(...request);
    } catch (error) {
      if (error instanceof StemhouseError && SPOILS_PROCESS.includes(error.code)) await connection.close();
      throw error;
    }
  }

  #connect(): EngineConnection {
    if (this.#closed) throw new StemhouseError('inference_crashed', 'The inference process has been shut down.');
    if (!this.#connection?.alive) this.#connection = new EngineConnection(this.#settings);
    return this.#connection;
  }

  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#lastTask.then(() => this.#overtaking).then(task);
    this.#lastTask = result.catch(() => undefined);
    return result;
  }
}
