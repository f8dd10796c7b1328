import { createHash } from 'node:crypto';
import { mkdir, readFile, realpath, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { defaultCacheDirectory, fileNameKey, safeFileName, withoutExtension } from '#audio/separation';

/** Which input a folder was last written for is noted in the cache, so that the folder itself holds only stems. */
function originNotePath(folder: string): string {
  return join(defaultCacheDirectory(), 'origins', createHash('sha256').update(resolve(folder)).digest('hex'));
}

/**
 * Gives each input a folder: its name without the extension, or `name (2)` if that would cost someone a file.
 * Separating the same file again replaces its own stems.
 */
export class Destinations {
  readonly #outputFolder: string;
  readonly #fileNames: string[];
  readonly #inputRealPaths: Set<string>;
  readonly #taken = new Set<string>();

  constructor(outputFolder: string, fileNames: string[], inputRealPaths: string[]) {
    this.#outputFolder = outputFolder;
    this.#fileNames = fileNames;
    this.#inputRealPaths = new Set(inputRealPaths);
  }

  async choose(input: { path: string; realPath: string }): Promise<string> {
    for (let count = 1; ; count++) {
      const name = safeFileName(withoutExtension(basename(input.path)), count === 1 ? '' : ` (${count})`);
      const folder = join(this.#outputFolder, name);
      if (!this.#taken.has(fileNameKey(name)) && (await this.#isFree(folder, input.realPath))) return folder;
    }
  }

  /** Call once the stems are written. */
  async claim(folder: string, inputRealPath: string): Promise<void> {
    this.#taken.add(fileNameKey(basename(folder)));
    const note = originNotePath(folder);
    // Without a writable cache, only later runs lose this protection.
    await mkdir(dirname(note), { recursive: true })
      .then(() => writeFile(note, inputRealPath))
      .catch(() => undefined);
  }

  async #isFree(folder: string, inputRealPath: string): Promise<boolean> {
    const existing = await stat(folder).catch(() => undefined);
    if (!existing) return true;
    if (!existing.isDirectory()) return false;
    const origin = await readFile(originNotePath(folder), 'utf8').catch(() => inputRealPath);
    const targets = await Promise.all(this.#fileNames.map((name) => realpath(join(folder, name)).catch(() => '')));
    return origin === inputRealPath && !targets.some((target) => this.#inputRealPaths.has(target));
  }
}
