import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import packageJson from '#package.json' with { type: 'json' };
import {
  defaultCacheDirectory,
  installedModels,
  outputFileName,
  type SeparationRequest,
  Separator,
  type SeparatorSettings,
} from '#audio';

export interface DrumStem {
  path: string;
  gain: number;
  /** Zero if the stem was in the cache. */
  separationSeconds: number;
}

const KEPT_STEMS = 20;
/** Written after the stem, and again whenever the stem is used, so its time says how recent that was. */
const NOTE = 'gain.txt';

/** Separates drum stems and keeps the latest, so that another setting or another output folder costs no separation. */
export class StemCache implements AsyncDisposable {
  readonly #folder = join(defaultCacheDirectory(), 'drum-stems');
  readonly #settings: SeparatorSettings;
  #separator: Separator | undefined;

  constructor(settings: SeparatorSettings) {
    this.#settings = settings;
  }

  async drumsOf(request: Omit<SeparationRequest, 'outputDirectory'>): Promise<DrumStem> {
    const outputDirectory = join(this.#folder, await this.#keyOf(request));
    const path = join(outputDirectory, outputFileName(request.options, 'drums'));
    const notePath = join(outputDirectory, NOTE);
    const stem = { path, gain: Number(await readFile(notePath, 'utf8').catch(() => '')), separationSeconds: 0 };
    if (!(stem.gain > 0 && existsSync(path))) {
      this.#separator ??= new Separator(this.#settings);
      const { gain, timings } = await this.#separator.separate({ ...request, outputDirectory });
      Object.assign(stem, { gain, separationSeconds: timings.totalSeconds });
    }
    await writeFile(notePath, String(stem.gain));
    await this.#removeOldest();
    return stem;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#separator?.close();
  }

  /** Of everything that decides the stem. */
  async #keyOf({ inputPath, options, signal }: Omit<SeparationRequest, 'outputDirectory'>): Promise<string> {
    const models = await installedModels(this.#settings.modelDirectory);
    const hash = createHash('sha256').update(JSON.stringify([packageJson.version, options, models]));
    for await (const chunk of createReadStream(inputPath, { signal })) hash.update(chunk as Buffer);
    return hash.digest('hex').slice(0, 32);
  }

  async #removeOldest(): Promise<void> {
    const entries = await Promise.all(
      (await readdir(this.#folder)).map(async (name) => {
        const path = join(this.#folder, name);
        const found = await stat(join(path, NOTE))
          .catch(() => stat(path))
          .catch(() => undefined);
        return { path, usedAt: found?.mtimeMs ?? 0 };
      }),
    );
    const oldest = entries.sort((a, b) => b.usedAt - a.usedAt).slice(KEPT_STEMS);
    for (const { path } of oldest) await rm(path, { recursive: true, force: true });
  }
}
