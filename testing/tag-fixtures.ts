// Files as other programs tag them, and readers that share no code with ours.
import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';

type Part = string | number[] | Buffer;

export const bytesOf = (...parts: Part[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))));
export const littleEndian = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
export const bigEndian = (...values: number[]): Buffer => littleEndian(...values).swap32();
export const utf16 = (text: string): Buffer => Buffer.from(`\ufeff${text}`, 'utf16le');

export function frame(id: string, ...parts: Part[]): Buffer {
  const body = bytesOf(...parts);
  return bytesOf(id, bigEndian(body.length), [0, 0], body);
}

export const textFrame = (id: string, text: string): Buffer => frame(id, [1], utf16(text));

export function id3v23(frames: Buffer[], { flags = 0, version = 3 } = {}): Buffer {
  const body = Buffer.concat(frames);
  return bytesOf(
    'ID3',
    [version, 0, flags],
    [21, 14, 7, 0].map((shift) => (body.length >> shift) & 0x7f),
    body,
  );
}

export function chunk(id: string, ...parts: Part[]): Buffer {
  const body = bytesOf(...parts);
  return bytesOf(id, littleEndian(body.length), body, body.length % 2 ? [0] : []);
}

/** A RIFF file's chunks by id, and its lists by type. Throws unless their sizes add up. */
export function chunksOf(file: Buffer): Record<string, Buffer> {
  const chunks: Record<string, Buffer> = {};
  let at = 12;
  for (let size; at < file.length; at += 8 + size + (size % 2)) {
    size = file.readUInt32LE(at + 4);
    const id = file.toString('latin1', at, at + 4);
    chunks[id === 'LIST' ? file.toString('latin1', at + 8, at + 12) : id] = file.subarray(at + 8, at + 8 + size);
  }
  if (at !== file.length || file.readUInt32LE(4) !== at - 8) throw new Error('The sizes of the chunks do not add up.');
  return chunks;
}

const hasReaders = ['mutagen-inspect', 'ffprobe'].every((program) => !spawnSync(program, ['-h']).error);

/** Outside CI, a suite that needs Mutagen's and ffmpeg's command-line readers is skipped without them. */
export const describeWithReaders = hasReaders || process.env.CI ? describe : describe.skip;

async function outputOf(program: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, PYTHONIOENCODING: 'utf-8' };
  return (await promisify(execFile)(program, args, { env, maxBuffer: 1 << 26 })).stdout;
}

/** Mutagen's listing of a file's tags, such as `TBPM=128`. */
export const listTags = (path: string): Promise<string> => outputOf('mutagen-inspect', path);

/** With `format`, `streams` and `chapters`, or the section that `args` ask for. */
export async function ffprobe(path: string, ...args: string[]): Promise<ReturnType<typeof JSON.parse>> {
  const sections = args.length > 0 ? args : ['-show_format', '-show_streams', '-show_chapters'];
  return JSON.parse(await outputOf('ffprobe', '-v', 'error', '-of', 'json', ...sections, path));
}

/** The start in seconds and the title of each chapter. */
export async function chaptersOf(path: string): Promise<[number, string | undefined][]> {
  const { chapters } = await ffprobe(path, '-show_chapters');
  return chapters.map((chapter: { start_time: string; tags?: { title: string } }) => [
    Number(chapter.start_time),
    chapter.tags?.title,
  ]);
}
