import { createHash } from 'node:crypto';
import { appendFile, mkdir, open, readFile, realpath, rename, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import {
  appendToIndex,
  defaultCacheDirectory,
  exportNameKey,
  type ExportOptions,
  INDEX_FILE_NAMES,
  type ListedTrack,
  type PlannedTrack,
  readSongIndex,
  type SongIndex,
  StemhouseError,
  type TrackSource,
} from '#audio';
import type { Destination } from './destination.ts';
import { parseTextFile } from './export-inputs.ts';

const SAMPLE_BYTES = 1 << 20;
const ID3V1_BYTES = 128;

const digest = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex').slice(0, 24);

/** Tells sources apart by their name and last megabyte, which stay the same when a file is moved or retagged. */
export async function originOf({ path, fileName, song = 0 }: TrackSource): Promise<string> {
  await using file = await open(path);
  const end = Math.max((await file.stat()).size - ID3V1_BYTES, 0);
  const sample = Buffer.alloc(Math.min(SAMPLE_BYTES, end));
  await file.read(sample, 0, sample.length, end - sample.length);
  return `${digest(sample)}-${digest(exportNameKey(fileName))}-${song}`;
}

/**
 * The library's index file. An index cannot say which of two recordings of a song a line stands for, so that is noted
 * in the cache. Without the notes, title and artist decide.
 */
export class LibraryIndex {
  private constructor(
    private readonly destination: Destination,
    private readonly options: ExportOptions,
    private readonly notesPath: string,
    private readonly origins: Map<string, string>,
    private readonly file: { path: string; index: SongIndex } | undefined,
  ) {}

  static async open(destination: Destination, options: ExportOptions, startsEmpty: boolean): Promise<LibraryIndex> {
    const notesPath = join(defaultCacheDirectory(), 'libraries', digest(destination.realPath));
    const notes = await readFile(notesPath, 'utf8').catch(() => '');
    const origins = new Map(notes.split('\n').map((line) => line.split('\t') as [string, string]));
    const { index: kind, encoding } = options;
    if (!kind) return new LibraryIndex(destination, options, notesPath, origins, undefined);

    const { target, existing } = await destination.locate(INDEX_FILE_NAMES[kind]);
    if (existing === undefined || startsEmpty) {
      return new LibraryIndex(destination, options, notesPath, origins, { path: target, index: readSongIndex(kind) });
    }
    if (await destination.isSource(existing)) {
      throw new StemhouseError('invalid_request', `${existing} is a source, so it cannot be the index too.`);
    }
    const index = await parseTextFile(existing, (bytes) => readSongIndex(kind, bytes, encoding));
    return new LibraryIndex(destination, options, notesPath, origins, { path: existing, index });
  }

  get warnings(): string[] {
    return this.file?.index.warnings.map((warning) => `${this.file?.path ?? ''}: ${warning}`) ?? [];
  }

  get listed(): ListedTrack[] {
    const entries = this.file?.index.entries ?? [];
    return entries.map((entry) => ({ ...entry, origin: this.origins.get(this.#lineKey(entry.index)) }));
  }

  /** Whether the files of that name are known to have been made from this very track. */
  wrote(track: PlannedTrack & { origin: string }): boolean {
    return track.files.every((name) => this.origins.get(name) === track.origin);
  }

  /** The origin of the track that an earlier run made this file from, if one did. */
  async madeFrom(path: string): Promise<string | undefined> {
    return this.origins.get(relative(this.destination.realPath, await realpath(path)));
  }

  /** Call once the track's files are in place. The index is replaced whole, so it is never seen half written. */
  async add(track: PlannedTrack & { origin: string }, scratchFolder: string): Promise<void> {
    const keys = [...track.files];
    if (this.file && !track.isListed) {
      const index = appendToIndex(this.file.index, [track.entry], this.options.replacement);
      const draft = join(scratchFolder, 'index');
      await writeFile(draft, index.bytes);
      await rename(draft, this.file.path);
      this.file.index = index;
      keys.push(this.#lineKey(track.entry.index));
    }
    await mkdir(dirname(this.notesPath), { recursive: true })
      .then(() => appendFile(this.notesPath, keys.map((key) => `${key}\t${track.origin}\n`).join('')))
      .catch(() => undefined);
  }

  /** No file's name has a colon. */
  #lineKey(index: string): string {
    return `${this.options.index ?? ''}:${index}`;
  }
}
