// A ZIP with no compression is its files with headers between them, so it is stored straight from those files. Audio
// barely shrinks, and a ZIP library's streams and checksum cost the worker more than the transfer does.
import { open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import type { FilePiece, Piece } from '#platform';

export interface ZipEntry {
  name: string;
  path: string;
}

export interface MeasuredEntry extends ZipEntry, FilePiece {
  checksum: number;
  modifiedAt: Date;
}

const READ_BYTES = 1024 * 1024;
/** The record's other fields hold these where ZIP64's have the value. */
const [MAX_16_BITS, MAX_32_BITS] = [0xffff, 0xffff_ffff];
const SIGNATURES = { entry: 0x04034b50, listing: 0x02014b50, end64: 0x06064b50, locator: 0x07064b50, end: 0x06054b50 };
const VERSIONS = { plain: 20, zip64: 45, madeOnUnix: (3 << 8) | 45 };
const UTF8_NAMES = 1 << 11;
const READABLE_FILE = 0o100644 * 2 ** 16;

/** Little-endian fields, each given as its size and its value. */
function record(...fields: [bytes: 2 | 4 | 8, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, bytes);
    }),
  );
}

function dosTime(time: Date): number {
  const date = (Math.max(0, time.getFullYear() - 1980) << 9) | ((time.getMonth() + 1) << 5) | time.getDate();
  return date * 2 ** 16 + ((time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1));
}

/** What goes before the file, and its line in the directory. */
function headersOf(entry: MeasuredEntry, offset: number): { header: Buffer; listing: Buffer } {
  // A name that starts like `a:` would be an absolute path on Windows, and ZIP tools refuse it.
  const name = Buffer.from(entry.name.replace(/^([a-z]):/i, '$1_').replaceAll('\\', '/'));
  if (/^\/|(^|\/)\.\.(\/|$)/.test(name.toString())) throw new Error('A name would lead out of the ZIP.');
  const isWide = Math.max(entry.sizeBytes, offset) >= MAX_32_BITS;
  const size = isWide ? MAX_32_BITS : entry.sizeBytes;
  const wideFields = (...values: number[]): Buffer =>
    isWide ? record([2, 1], [2, 8 * values.length], ...values.map((value): [8, number] => [8, value])) : record();
  const common = (extra: Buffer): Buffer =>
    record(
      [2, isWide ? VERSIONS.zip64 : VERSIONS.plain],
      [2, UTF8_NAMES],
      [2, 0],
      [4, dosTime(entry.modifiedAt)],
      [4, entry.checksum],
      [4, size],
      [4, size],
      [2, name.length],
      [2, extra.length],
    );

  const [sizes, sizesAndOffset] = [
    wideFields(entry.sizeBytes, entry.sizeBytes),
    wideFields(entry.sizeBytes, entry.sizeBytes, offset),
  ];
  return {
    header: Buffer.concat([record([4, SIGNATURES.entry]), common(sizes), name, sizes]),
    listing: Buffer.concat([
      record([4, SIGNATURES.listing], [2, VERSIONS.madeOnUnix]),
      common(sizesAndOffset),
      record([2, 0], [2, 0], [2, 0], [4, READABLE_FILE], [4, isWide ? MAX_32_BITS : offset]),
      name,
      sizesAndOffset,
    ]),
  };
}

function endRecords(count: number, directoryBytes: number, offset: number): Buffer {
  const shortCount = Math.min(count, MAX_16_BITS);
  const end = record(
    [4, SIGNATURES.end],
    [2, 0],
    [2, 0],
    [2, shortCount],
    [2, shortCount],
    [4, directoryBytes],
    [4, Math.min(offset, MAX_32_BITS)],
    [2, 0],
  );
  if (count < MAX_16_BITS && offset < MAX_32_BITS) return end;
  return Buffer.concat([
    record([4, SIGNATURES.end64], [8, 44], [2, VERSIONS.madeOnUnix], [2, VERSIONS.zip64], [4, 0], [4, 0]),
    record([8, count], [8, count], [8, directoryBytes], [8, offset]),
    record([4, SIGNATURES.locator], [4, 0], [8, offset + directoryBytes], [4, 1]),
    end,
  ]);
}

export function layOutZip(entries: MeasuredEntry[]): Piece[] {
  const pieces: Piece[] = [];
  const listings: Buffer[] = [];
  let offset = 0;
  for (const entry of entries) {
    const { header, listing } = headersOf(entry, offset);
    pieces.push(header, entry);
    listings.push(listing);
    offset += header.length + entry.sizeBytes;
  }
  const directory = Buffer.concat(listings);
  return [...pieces, directory, endRecords(entries.length, directory.length, offset)];
}

export async function measureEntries(entries: ZipEntry[], signal: AbortSignal): Promise<MeasuredEntry[]> {
  const buffer = Buffer.alloc(READ_BYTES);
  const measured: MeasuredEntry[] = [];
  for (const entry of entries) {
    await using file = await open(entry.path);
    let [sizeBytes, checksum] = [0, 0];
    for (let bytes; (bytes = (await file.read(buffer)).bytesRead) > 0; sizeBytes += bytes) {
      signal.throwIfAborted();
      checksum = crc32(buffer.subarray(0, bytes), checksum);
    }
    measured.push({ ...entry, sizeBytes, checksum, modifiedAt: (await file.stat()).mtime });
  }
  return measured;
}
