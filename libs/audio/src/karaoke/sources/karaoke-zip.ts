import { createWriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { ZipFile } from 'yazl';
import { pileRole, type PileTrack, sortPile, StemhouseError } from '#domain';
import { encodeFailure, throwEncodeFailure } from '../../output/encoding.ts';

export interface ZipLimits {
  maxEntries: number;
  maxUnpackedBytes: number;
}

export const DEFAULT_ZIP_LIMITS: ZipLimits = { maxEntries: 200, maxUnpackedBytes: 1_000_000_000 };

export interface ZipMember {
  /** Only ever a label: members are unpacked under names of our own. */
  path: string;
  entry: yauzl.Entry;
}

const METHODS = { stored: 0, deflated: 8 };

function damaged(cause: unknown): StemhouseError {
  if (cause instanceof StemhouseError) return cause;
  const reason = /too many bytes/.test(String(cause)) ? 'unpacks to more than it declares' : 'is damaged or cut short';
  return new StemhouseError('unsupported_media', `The ZIP ${reason}.`, { cause });
}

/** A Mac writes UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  const asUtf8 = fileNameRaw.toString();
  if (!asUtf8.includes('\ufffd')) return asUtf8.replaceAll('\\', '/');
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

/** A ZIP from a user. Declared sizes are held to the limit, and unpacking stops at a byte more than was declared. */
export class KaraokeZip implements Disposable {
  readonly #zip: yauzl.ZipFile;
  readonly songs: PileTrack<ZipMember>[];

  static async open(path: string, { maxEntries, maxUnpackedBytes }: ZipLimits): Promise<KaraokeZip> {
    let zip: yauzl.ZipFile | undefined;
    try {
      zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false, validateEntrySizes: true });
      if (zip.entryCount > maxEntries) {
        throw new StemhouseError('file_too_large', `The ZIP has ${zip.entryCount} entries. The most is ${maxEntries}.`);
      }
      const members = await Array.fromAsync(zip.eachEntry(), (entry) => ({ path: nameOf(entry), entry }));
      if (members.reduce((sum, { entry }) => sum + entry.uncompressedSize, 0) > maxUnpackedBytes) {
        throw new StemhouseError(
          'file_too_large',
          `The ZIP unpacks to more than ${Math.floor(maxUnpackedBytes / 1e6)} MB.`,
        );
      }
      return new KaraokeZip(zip, members);
    } catch (error) {
      zip?.close();
      throw damaged(error);
    }
  }

  private constructor(zip: yauzl.ZipFile, members: ZipMember[]) {
    this.#zip = zip;
    const known = members.filter(({ path }) => pileRole(path) !== undefined && !/\.(zip|bin)$/i.test(path));
    const { tracks, strays } = sortPile(known);
    const [only, ...others] = tracks;
    const refused = strays.find(({ file }) => pileRole(file.path) === 'proprietary');
    if (!only) throw refused?.error ?? new StemhouseError('no_audio_stream', 'The ZIP holds no audio file.');
    // One song and one CDG belong together, whatever they are called.
    const loose = strays.filter(({ file }) => pileRole(file.path) === 'graphics');
    if (others.length === 0 && loose.length === 1) only.graphics ??= loose[0]!.file;
    this.songs = tracks;
  }

  async read(member: ZipMember, signal: AbortSignal): Promise<Buffer> {
    return Buffer.concat(await Array.fromAsync(this.#unpack(member, signal)));
  }

  async extract(member: ZipMember, path: string, signal: AbortSignal): Promise<void> {
    await pipeline(this.#unpack(member, signal), createWriteStream(path)).catch(throwEncodeFailure);
  }

  [Symbol.dispose](): void {
    this.#zip.close();
  }

  async *#unpack({ entry }: ZipMember, signal: AbortSignal): AsyncGenerator<Buffer> {
    if (entry.isEncrypted()) throw new StemhouseError('unsupported_media', 'The ZIP is protected by a password.');
    if (!Object.values(METHODS).includes(entry.compressionMethod)) {
      throw new StemhouseError('unsupported_media', 'The ZIP uses a compression other than deflate. Zip it again.');
    }
    let checksum = 0;
    try {
      for await (const chunk of (await this.#zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        signal.throwIfAborted();
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
    } catch (error) {
      signal.throwIfAborted();
      throw damaged(error);
    }
    if (checksum !== entry.crc32) throw damaged('The checksum differs.');
  }
}

/** Both members are deflated: some players cannot read a stored member whose size follows its data. */
export async function writeKaraokeZip(
  path: string,
  name: string,
  mp3Path: string,
  graphics: Uint8Array,
): Promise<void> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(encodeFailure(error)));
  zip.addFile(mp3Path, `${name}.mp3`, { compressionLevel: 1, mode: 0o100644 });
  zip.addBuffer(Buffer.from(graphics), `${name}.cdg`);
  zip.end();
  await pipeline(output, createWriteStream(path)).catch(throwEncodeFailure);
}
