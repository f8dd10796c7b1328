import { type FileHandle, open } from 'node:fs/promises';
import type { IAudioMetadata, IOptions } from 'music-metadata';
import { readAt, terminatedText } from './bytes.ts';
import { type Chunk, isChunked, listEntries, MAX_TAG_BYTES, readChunks } from './chunk-reader.ts';
import { ID3_HEADER_BYTES, id3Container, id3Length, plainId3Frames } from './id3-frames.ts';

/** One of the tags in a file, under the format's own names. */
export interface NativeTag {
  format: string;
  entries: { id: string; value: unknown }[];
}

export interface NativeTags {
  /** The most trusted first. */
  tags: NativeTag[];
  chunks: Chunk[];
  /** False if the container can hold tags or chapters that only ffmpeg reads. */
  complete: boolean;
  tooLarge: boolean;
}

/** Chosen by content, as ffmpeg does. The library would go by the file's name. */
const CONTAINERS: [opening: RegExp, mimeType: string, complete: boolean][] = [
  [/^fLaC/, 'audio/flac', true],
  [/^OggS/, 'audio/ogg', true],
  [/^\xff[\xe0-\xff]/, 'audio/mpeg', true],
  [/^MAC /, 'audio/ape', true],
  [/^wvpk/, 'audio/wavpack', true],
  [/^MP(CK|\+)/, 'audio/musepack', true],
  [/^DSD /, 'audio/dsf', true],
  [/^.{4}(ftyp|moov)/s, 'audio/mp4', false],
  [/^.E\xdf\xa3/s, 'audio/matroska', false],
  [/^0&\xb2u/, 'audio/ms-wma', false],
];
const AIFF_TEXTS = new Map(Object.entries({ NAME: 'title', AUTH: 'artist', '(c) ': 'copyright', ANNO: 'comment' }));
const RECORDING_CODE = /^[A-Z]{2}-?\w{3}-?\d{2}-?\d{5}$/;
const MAX_LEADING_TAGS = 8;
const MAX_STRAY_PADDING_BYTES = 16_384;

/** What was read before a parser gave up is kept. */
async function collect(parse: (options: IOptions) => Promise<IAudioMetadata>): Promise<NativeTag[]> {
  let native: IAudioMetadata['native'] = {};
  const observer: IOptions['observer'] = ({ metadata }) => void (native = metadata.native);
  const result = await parse({ observer, mkvUseIndex: true }).catch(() => undefined);
  return Object.entries(result?.native ?? native).map(([format, entries]) => ({ format, entries }));
}

class TagReader {
  readonly result: NativeTags = { tags: [], chunks: [], complete: true, tooLarge: false };

  async readId3(tag: Buffer): Promise<void> {
    const { version, frames } = plainId3Frames(tag);
    if (frames.length === 0) return;
    // Loaded only now, since a plain WAV file does not need it.
    const { parseBuffer } = await import('music-metadata');
    const parse = (some: Buffer[]): ReturnType<typeof collect> =>
      collect((options) => parseBuffer(id3Container(version, Buffer.concat(some)), 'audio/mpeg', options));
    let tags = await parse(frames);
    if (tags.length === 0) {
      // One bad frame makes the library give up the whole tag.
      for (const frame of frames) tags.push(...(await parse([frame])));
      tags = tags.slice(0, 1).map(({ format }) => ({ format, entries: tags.flatMap(({ entries }) => entries) }));
    }
    this.result.tags.push(...tags);
  }

  /** Returns where they end. */
  async readLeadingId3(file: FileHandle): Promise<number> {
    let at = 0;
    for (let count = 0; count < MAX_LEADING_TAGS; count++) {
      const length = id3Length(await readAt(file, at, ID3_HEADER_BYTES));
      if (length === 0) break;
      if (at + length > MAX_TAG_BYTES) this.result.tooLarge = true;
      if (at < MAX_TAG_BYTES) await this.readId3(await readAt(file, at, Math.min(length, MAX_TAG_BYTES)));
      at += length;
    }
    // Some taggers pad a tag without counting the padding in its size.
    const padding = at > 0 ? (await readAt(file, at, MAX_STRAY_PADDING_BYTES)).findIndex((byte) => byte !== 0) : 0;
    return at + Math.max(padding, 0);
  }

  /** The library knows neither RF64 nor Wave64, skips cues and iXML, and takes all INFO text for Latin-1. */
  async readChunked(file: FileHandle, start: number, opening: string): Promise<void> {
    const chunks = (this.result.chunks = await readChunks(file, start, opening));
    for (const { id, body } of chunks) if (/^id3/i.test(id)) await this.readId3(body);
    const texts = [...listEntries(chunks, 'INFO'), ...chunks.filter(({ id }) => AIFF_TEXTS.has(id))];
    const entries = texts.map(({ id, body }) => ({ id: AIFF_TEXTS.get(id) ?? id, value: terminatedText(body) }));
    // RIFF's ISRC is meant for a recording's source, though some put its code there.
    const isUsable = ({ id, value }: (typeof entries)[0]): boolean => id !== 'ISRC' || RECORDING_CODE.test(value);
    this.result.tags.push({ format: 'RIFF', entries: entries.filter(isUsable) });
  }

  async readContainer(path: string, start: number, opening: string, signal: AbortSignal): Promise<void> {
    const [, mimeType, complete = false] = CONTAINERS.find(([pattern]) => pattern.test(opening)) ?? [];
    this.result.complete = complete;
    if (!mimeType) return;
    const [{ parseFromTokenizer }, { fromFile }] = await Promise.all([import('music-metadata'), import('strtok3')]);
    const tags = await collect(async (options) => {
      const tokenizer = await fromFile(path, {
        fileInfo: { mimeType },
        abortSignal: signal,
        maxBufferSize: MAX_TAG_BYTES,
      });
      try {
        await tokenizer.ignore(start);
        return await parseFromTokenizer(tokenizer, options);
      } finally {
        await tokenizer.close();
      }
    });
    // In FLAC, an ID3 tag is an intruder.
    if (mimeType === 'audio/flac') this.result.tags.unshift(...tags);
    else this.result.tags.push(...tags);
  }
}

/** Reads only the parts of a file that hold tags. A malformed file gives what could be read, never an error. */
export async function readNativeTags(path: string, signal: AbortSignal): Promise<NativeTags> {
  await using file = await open(path);
  const reader = new TagReader();
  const start = await reader.readLeadingId3(file);
  const opening = (await readAt(file, start, 12)).toString('latin1');
  await (isChunked(opening)
    ? reader.readChunked(file, start, opening)
    : reader.readContainer(path, start, opening, signal));
  const { tags } = reader.result;
  // ID3v1 cuts its fields to 30 bytes, and is seldom kept up to date beside a better tag.
  const better = tags.filter(({ format }) => format !== 'ID3v1');
  return { ...reader.result, tags: better.length > 0 ? better : tags };
}
