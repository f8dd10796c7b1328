import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileNameKey, safeFileName, withoutExtension } from '#audio/separation';
import { notePath, writeNote } from './receipts.ts';

/** Says which input a folder was last written for. */
const originNotePath = (folder: string): string => notePath('origins', folder);

export const folderNameOf = (inputPath: string, count: number): string =>
  safeFileName(withoutExtension(basename(inputPath)), count === 1 ? '' : ` (${count})`);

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
      const name = folderNameOf(input.path, count);
      const folder = join(this.#outputFolder, name);
      if (!this.#taken.has(fileNameKey(name)) && (await this.#isFree(folder, input.realPath))) return folder;
    }
  }

  /** Call once the stems are written. */
  async claim(folder: string, inputRealPath: string): Promise<void> {
    this.#taken.add(fileNameKey(basename(folder)));
    await writeNote(originNotePath(folder), inputRealPath);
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
