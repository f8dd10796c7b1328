// What `import … from 'stemhouse'` gives. Its declarations are emitted from this file alone, so every type is spelt out
// here. It runs on the caller's Node, which may be 20: the work is done in `host.process.ts`.
import { resolve } from 'node:path';
import type { operations } from '#client/schema';
import { HostConnection } from './host-connection.ts';

export interface SeparatorSettings {
  /** `auto` takes CUDA if it works here. By default STEMHOUSE_PROVIDER, else `cpu`. */
  provider?: 'cpu' | 'cuda' | 'auto' | undefined;
  /** By default every core that the process may use. */
  threads?: number | undefined;
  /** By default STEMHOUSE_MODEL_DIR, else `stemhouse/models` in the XDG data folder. */
  modelDirectory?: string | undefined;
  /** By default STEMHOUSE_CACHE_DIR, else `stemhouse` in the XDG cache folder. */
  cacheDirectory?: string | undefined;
}

/** What to separate and how to write it, under the names that a job's `config` has in the HTTP API and the SDK. */
export type SeparationOptions = NonNullable<
  operations['createJob']['requestBody']['content']['application/json']['config']
>;

export interface Control {
  /** Stops the work and leaves no stems. The call then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called with the share that is done, from 0 to 1. A pull counts each of its files anew. */
  onProgress?: ((fraction: number) => void) | undefined;
}

export interface SeparateOptions extends SeparationOptions, Control {
  /** Stems go to `<out>/<input name>/<stem>.<format>`. By default the working folder. */
  out?: string | undefined;
}

/** What `stemhouse separate --json` prints. Paths are absolute. */
export interface Separation {
  /** Each stem's path by its name. */
  stems: Record<string, string>;
  /** With `video`, the path of each stem's video. */
  videos?: Record<string, string>;
  /** With `stem_file`. */
  stem_file?: string;
  bpm: number | null;
  /** Such as `C# minor`. */
  key: string | null;
  duration_seconds: number;
  sample_rate: number;
  channels: number;
  /** What all stems were multiplied by: 1 unless one would have clipped or a threshold applied. */
  gain: number;
  warnings: string[];
  /** The ids of the models that ran, joined by `+`. */
  model: string;
  provider: 'cpu' | 'cuda';
  /** Seconds by stage, and `total_seconds`. Stages overlap, and their names may change. */
  timings: Record<string, number>;
}

export interface Model {
  id: string;
  name: string;
  /** `available` can be pulled. `manual` must be brought to `stemhouse models add`. */
  status: 'bundled' | 'installed' | 'available' | 'manual';
  stems: string[];
  licence: string;
  commercial_use: boolean;
  size_bytes: number | null;
}

/** A failure with a sentence fit for a user, and one of the HTTP API's codes, such as `model_not_installed`. */
export class SeparatorError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'SeparatorError';
    this.code = code;
  }
}

const SETTINGS = ['provider', 'threads', 'modelDirectory', 'cacheDirectory'];

function absolute(path: unknown, name: string): string {
  if (typeof path !== 'string' || path === '') throw new TypeError(`${name} must be a path.`);
  return resolve(path);
}

/**
 * Separates files on this machine. The work runs in other processes, which start with the first call and keep the models
 * loaded. While idle they do not keep the program alive, and they end with it.
 *
 * ```ts
 * const separator = new Separator();
 * const { stems } = await separator.separate('song.mp3', { out: 'stems', stems: 2, format: 'flac' });
 * ```
 */
export class Separator {
  readonly #host: HostConnection;

  constructor(settings: SeparatorSettings = {}) {
    const { STEMHOUSE_PROVIDER: configured = '' } = process.env;
    const { provider = configured || 'cpu', threads, modelDirectory, cacheDirectory } = settings;
    const unknown = Object.keys(settings).find((name) => !SETTINGS.includes(name));
    if (unknown) throw new TypeError(`There is no setting ${unknown}. These are: ${SETTINGS.join(', ')}.`);
    if (provider !== 'cpu' && provider !== 'cuda' && provider !== 'auto') {
      throw new TypeError('provider must be cpu, cuda or auto.');
    }
    if (threads !== undefined && !(Number.isInteger(threads) && threads > 0)) {
      throw new TypeError('threads must be a positive whole number.');
    }
    const folders = {
      ...(modelDirectory !== undefined && { STEMHOUSE_MODEL_DIR: absolute(modelDirectory, 'modelDirectory') }),
      ...(cacheDirectory !== undefined && { STEMHOUSE_CACHE_DIR: absolute(cacheDirectory, 'cacheDirectory') }),
    };
    this.#host = new HostConnection({ provider, threads }, folders, SeparatorError);
  }

  /** Separates an audio or video file. Calls made at the same time run one after another. */
  async separate(input: string, options: SeparateOptions = {}): Promise<Separation> {
    const { out = '.', signal, onProgress, ...config } = options;
    const call = { method: 'separate', input: absolute(input, 'input'), out: absolute(out, 'out'), config } as const;
    return this.#host.call(call, { signal, onProgress });
  }

  /** The installed models, then those of the catalogue. */
  models(): Promise<Model[]> {
    return this.#host.call({ method: 'models' }, {});
  }

  /** Downloads and verifies a model of the catalogue, by its id or alias. One that is installed is only verified. */
  async pull(name: string, control: Control = {}): Promise<Model> {
    if (typeof name !== 'string') throw new TypeError('name must be the id or an alias of a model.');
    return this.#host.call({ method: 'pull', name }, control);
  }

  /** Frees the models' memory for good. Calls that have not finished reject, with the code `closed`. */
  close(): Promise<void> {
    return this.#host.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
