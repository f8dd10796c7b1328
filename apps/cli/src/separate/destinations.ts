import { existsSync } from 'node:fs';
import { readFile, realpath, rmdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  extraFileName,
  fileNameKey,
  outputFileName,
  safeFileName,
  type SeparationOptions,
  stemNames,
  stemsDependOnModels,
  videoName,
  withoutExtension,
} from '#audio/separation';
import { notePath, writeNote } from './receipts.ts';
import type { SeparationBackend } from './separation-backend.ts';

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

  /** For the files that a separation with these options can write. */
  static async for(
    outputFolder: string,
    options: SeparationOptions,
    backend: SeparationBackend,
    inputRealPaths: string[],
  ): Promise<Destinations> {
    // Whatever keeps the models from being listed is reported when an input is separated.
    const ownStems = stemsDependOnModels(options) ? await backend.ownStems().catch(() => []) : [];
    const fileNames = [...stemNames(options), ...ownStems].flatMap((stem) => [
      outputFileName(options, stem),
      ...(options.video ? [extraFileName(options, videoName(stem), '')] : []),
    ]);
    return new Destinations(outputFolder, fileNames, inputRealPaths);
  }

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

  /** Claims the folder if `write` succeeds. If it fails, a folder that it made is removed again. */
  async fill<Result>(folder: string, inputRealPath: string, write: () => Promise<Result>): Promise<Result> {
    const existed = existsSync(folder);
    try {
      const result = await write();
      await this.claim(folder, inputRealPath);
      return result;
    } catch (error) {
      if (!existed) await rmdir(folder).catch(() => undefined);
      throw error;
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
