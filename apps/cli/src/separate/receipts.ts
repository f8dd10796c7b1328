import { createHash } from 'node:crypto';
import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { defaultCacheDirectory } from '#audio/separation';

/** One finished piece of work. Stamps are of its input, and of each file that it wrote by its name in the folder. */
interface Receipt {
  input: string | undefined;
  files: Record<string, string | undefined>;
  result: unknown;
}

/** Stands for the folder in a stored result's paths, since the next run may reach it by another way. */
const FOLDER = '\0';

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex');

/** What is known of a folder is noted in the cache, so that the folder itself holds only results. */
export const notePath = (kind: string, folder: string): string =>
  join(defaultCacheDirectory(), kind, hashOf(resolve(folder)));

/** Without a writable cache, only later runs lose what the note would have told them. */
export async function writeNote(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true })
    .then(() => writeFile(path, text))
    .catch(() => undefined);
}

/** Changes when the file does. Undefined if it is not there. */
export async function stampOf(path: string): Promise<string | undefined> {
  const found = await stat(path).catch(() => undefined);
  return found && `${found.size} ${found.mtimeMs}`;
}

/** What earlier runs finished in one folder, by the recipe that each was made with. */
export class Receipts {
  private constructor(
    private readonly folder: string,
    private readonly byRecipe: Partial<Record<string, Receipt>>,
  ) {}

  static async of(folder: string): Promise<Receipts> {
    const stored = await readFile(notePath('receipts', folder), 'utf8')
      .then((text) => JSON.parse(text) as Record<string, Receipt>)
      .catch(() => ({}));
    return new Receipts(folder, stored);
  }

  /** Whether a run wrote this file as it is now. */
  async wrote(name: string): Promise<boolean> {
    const stamp = await stampOf(join(this.folder, name));
    return stamp !== undefined && Object.values(this.byRecipe).some((receipt) => receipt?.files[name] === stamp);
  }

  /** The result of just this work, if its input and every one of its files are as they were. */
  async find<Result>(recipe: unknown, inputStamp: string | undefined): Promise<Result | undefined> {
    const receipt = this.byRecipe[hashOf(JSON.stringify(recipe))];
    if (!receipt || receipt.input !== inputStamp) return undefined;
    for (const [name, stamp] of Object.entries(receipt.files)) {
      if ((await stampOf(join(this.folder, name))) !== stamp) return undefined;
    }
    return JSON.parse(JSON.stringify(receipt.result), (_key, value: unknown) =>
      typeof value === 'string' && value.startsWith(FOLDER) ? join(this.folder, value.slice(1)) : value,
    ) as Result;
  }

  /** Call it once all is written. The files are those that `result` names, and `moreNames`. */
  async add(recipe: unknown, inputStamp: string | undefined, result: object, moreNames: string[] = []): Promise<void> {
    const names = [...moreNames];
    const portable = JSON.stringify(result, (_key, value: unknown) => {
      if (typeof value !== 'string' || !(value + sep).startsWith(this.folder + sep)) return value;
      if (value !== this.folder) names.push(relative(this.folder, value));
      return FOLDER + relative(this.folder, value);
    });
    const files: Receipt['files'] = {};
    for (const name of names) files[name] = (await stampOf(join(this.folder, name))) ?? 'missing';
    this.byRecipe[hashOf(JSON.stringify(recipe))] = { input: inputStamp, files, result: JSON.parse(portable) };
    await writeNote(notePath('receipts', this.folder), JSON.stringify(this.byRecipe));
  }
}
