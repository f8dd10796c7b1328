// The entry for Node: all of the other one, and a client that also reads and writes files.
import { createWriteStream, openAsBlob } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type AudioData, toBlob } from './audio-data.ts';
import type { RetryOptions } from './retry.ts';
import { BaseClient } from './stemhouse.ts';
import type { Job } from './types.ts';

export * from './index.ts';

export interface SaveOptions extends RetryOptions {
  /** A stem's name in the folder. By default such as `vocals.wav`, `vocals.mp4` and `Song.stem.mp4`. */
  nameOf?: ((stem: string) => string) | undefined;
}

const STEM_FILE = 'stem.mp4';
/** Of up to four bytes each, so that the name fits in 255. */
const MAX_NAME_CHARACTERS = 60;

function usualFileName({ filename, config }: Job, name: string): string {
  if (name !== STEM_FILE) return name.endsWith('.mp4') ? name : `${name}.${config.format}`;
  return `${Array.from(parse(filename).name).slice(0, MAX_NAME_CHARACTERS).join('')}.${STEM_FILE}`;
}

/** A client for one Stemhouse service. Files stream from and to the disk, so their size costs no memory. */
export class Stemhouse extends BaseClient<AudioData | string> {
  protected async open(file: AudioData | string): Promise<Blob> {
    if (typeof file !== 'string') return toBlob(file);
    // openAsBlob names neither the path nor the cause.
    if (!(await stat(file)).isFile()) throw new TypeError(`${file} is not a file.`);
    return new File([await openAsBlob(file)], basename(file));
  }

  /** Writes one stem. The path holds the whole file, or what it held before. */
  async downloadFile(jobId: string, stem: string, path: string, options?: RetryOptions): Promise<void> {
    await this.#save(jobId, dirname(path), [[stem, basename(path)]], options);
  }

  /**
   * Writes every stem of a completed job into a folder, and resolves with their paths by stem. Its videos and stem file,
   * if it has any, go by such as `vocals.mp4` and by `stem.mp4`.
   */
  downloadAll(job: Job, directory: string, options: SaveOptions = {}): Promise<Record<string, string>> {
    const { nameOf = (name: string) => usualFileName(job, name) } = options;
    const stems = Object.keys(job.stems);
    const videos = job.config.video ? stems.map((stem) => `${stem}.mp4`) : [];
    const wanted = [...stems, ...videos, ...(job.config.stem_file ? [STEM_FILE] : [])];
    const names = wanted.map((name) => [name, basename(nameOf(name))] as const);
    if (stems.length === 0) {
      return Promise.reject(new RangeError(`This job has no stems: it is ${job.expired ? 'expired' : job.status}.`));
    }
    return this.#save(job.job_id, directory, names, options);
  }

  /** The stems take their names only when all have arrived. */
  async #save(
    jobId: string,
    directory: string,
    names: (readonly [stem: string, name: string])[],
    options?: RetryOptions,
  ): Promise<Record<string, string>> {
    await mkdir(directory, { recursive: true });
    const partial = await mkdtemp(join(directory, '.download-'));
    try {
      for (const [stem, name] of names) {
        const write = ({ body }: Response): Promise<void> =>
          pipeline(body ?? [], createWriteStream(join(partial, name)));
        await this.download(jobId, stem, write, options);
      }
      for (const [, name] of names) await rename(join(partial, name), join(directory, name));
    } finally {
      await rm(partial, { recursive: true, force: true });
    }
    return Object.fromEntries(names.map(([stem, name]) => [stem, join(directory, name)]));
  }
}
