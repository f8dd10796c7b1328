import { lstat, mkdir, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { exportNameKey, StemhouseError } from '#audio';

const isWithin = (path: string, folder: string): boolean => (path + sep).startsWith(join(folder, sep));

/** Follows links as far as the path exists. */
async function realLocation(path: string): Promise<string> {
  return realpath(path).catch(async () => join(await realLocation(dirname(path)), basename(path)));
}

/** Where a path leads, and where each link or folder on the way there is. */
async function placesOnTheWay(path: string): Promise<string[]> {
  const places = [await realLocation(path)];
  for (let step = resolve(path); step !== dirname(step); step = dirname(step)) {
    places.push(join(await realLocation(dirname(step)), basename(step)));
  }
  return places;
}

/** The same for every name of one file or folder, whatever links and letter case lead to it. */
async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

/** The library's folder. It finds names as Windows would, and keeps every write away from the sources. */
export class Destination {
  readonly #listings = new Map<string, Map<string, string[]>>();

  private constructor(
    readonly path: string,
    readonly realPath: string,
    private readonly sources: string[],
    private readonly sourceIdentities: Set<string | undefined>,
  ) {}

  /** `sources` are all the files and folders that the run reads or was given. */
  static async open(path: string, sources: string[]): Promise<Destination> {
    if ((await stat(path).catch(() => undefined))?.isDirectory() === false) {
      throw new StemhouseError('invalid_request', `${path} is a file, not a folder.`);
    }
    const identities = await Promise.all(sources.map(identityOf));
    return new Destination(path, await realLocation(resolve(path)), sources, new Set(identities.filter(Boolean)));
  }

  /** Where a file goes, in the spelling of folders that exist, and what was there when this run first looked. */
  async locate(name: string): Promise<{ target: string; existing: string | undefined }> {
    const folders = name.split('/');
    const fileName = folders.pop() ?? '';
    let folder = this.path;
    for (const next of folders) folder = join(folder, (await this.#spelling(folder, next)) ?? next);
    if (!isWithin(await realLocation(resolve(folder)), this.realPath)) {
      throw new StemhouseError('forbidden', `${folder} is a link that leads out of the destination.`);
    }
    const existing = await this.#spelling(folder, fileName);
    return { target: join(folder, fileName), existing: existing && join(folder, existing) };
  }

  async isSource(path: string): Promise<boolean> {
    return this.sourceIdentities.has(await identityOf(path));
  }

  /** Moves a track's finished files to their names. All are checked first, so that a pair is not left half new. */
  async publish(files: { from: string; name: string }[]): Promise<void> {
    const moves = await Promise.all(files.map(async ({ from, name }) => ({ from, ...(await this.locate(name)) })));
    for (const { target, existing = target } of moves) {
      if ((await lstat(existing).catch(() => undefined))?.isDirectory()) {
        throw new StemhouseError('invalid_state', `${existing} is a folder.`);
      }
    }
    // Players list audio files, so the graphics are in place before their track shows.
    for (const { from, target, existing = target } of moves.toReversed()) {
      await mkdir(dirname(target), { recursive: true });
      if (existing !== target) await rename(existing, target);
      await rename(from, target);
    }
  }

  /** Returns what clearing would remove. Throws if that could cost an original. */
  async entriesToClear(): Promise<string[]> {
    const refuse = (reason: string): never => {
      throw new StemhouseError('invalid_request', `${this.path} will not be cleared: ${reason}.`);
    };
    const entries = await readdir(this.path).catch(() => []);
    if (entries.length === 0) return entries;
    if (isWithin(await realLocation(homedir()), this.realPath)) refuse('it holds your home folder');
    for (const source of this.sources) {
      const places = await placesOnTheWay(source);
      if (places.some((place) => isWithin(place, this.realPath))) refuse(`it holds the source ${source}`);
      // Searching a folder passes over the destination, whose files may well be originals too.
      if (isWithin(this.realPath, await realLocation(source))) refuse(`it is inside the source folder ${source}`);
    }
    return entries;
  }

  /** Links are removed, not followed. */
  async clear(entries: string[]): Promise<void> {
    for (const name of entries) await rm(join(this.path, name), { recursive: true, force: true });
    this.#listings.clear();
  }

  async #spelling(folder: string, name: string): Promise<string | undefined> {
    const listing = this.#listings.get(folder) ?? Map.groupBy(await readdir(folder).catch(() => []), exportNameKey);
    this.#listings.set(folder, listing);
    const spellings = listing.get(exportNameKey(name));
    return spellings?.includes(name) ? name : spellings?.[0];
  }
}
