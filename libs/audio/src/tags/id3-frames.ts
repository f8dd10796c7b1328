import { inflateSync } from 'node:zlib';
import { latin1, uint32BigEndian } from './bytes.ts';

export const ID3_HEADER_BYTES = 10;
/** A copy of TCON under an id of our own, because the library takes any brackets in a genre for a numeric code. */
export const LITERAL_GENRE = 'TGNR';
const TAG_FLAGS = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 };
const FRAME_FLAGS = {
  3: { compressed: 0x80, encrypted: 0x40, grouped: 0x20, unsynchronised: 0, statesLength: 0x80 },
  4: { compressed: 0x08, encrypted: 0x04, grouped: 0x40, unsynchronised: 0x02, statesLength: 0x01 },
};
const MAX_FRAMES = 20_000;
const MAX_INFLATED_BYTES = 4_000_000;
const CHAPTER_TIMES_BYTES = 16;

/** Most sizes use seven bits of each byte. */
const syncsafe = (size: number): Buffer => Buffer.from([21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));
const readSyncsafe = (bytes: Buffer, at: number): number =>
  bytes.subarray(at, at + 4).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
const resynchronise = (bytes: Buffer): Buffer => latin1(bytes.toString('latin1').replaceAll('\xff\0', '\xff'));
const isFrameAt = (bytes: Buffer, at: number): boolean =>
  at + ID3_HEADER_BYTES <= bytes.length && /^[A-Z][A-Z\d]{2}[A-Z\d \0]$/.test(bytes.toString('latin1', at, at + 4));

export function id3Frame(version: 3 | 4, id: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const size = version === 4 ? syncsafe(body.length) : uint32BigEndian(body.length);
  return Buffer.concat([latin1(id), size, Buffer.alloc(2), body]);
}

/** Padded with zeros if it would be shorter than `minBytes`. */
export function id3Container(version: number, frames: Buffer, minBytes = 0): Buffer {
  const size = Math.max(frames.length, minBytes - ID3_HEADER_BYTES);
  return Buffer.concat([latin1('ID3'), Buffer.of(version, 0, 0), syncsafe(size), frames], ID3_HEADER_BYTES + size);
}

/** The whole length of the tag that these bytes open, or 0 if they open none. */
export function id3Length(header: Buffer): number {
  if (header.length < ID3_HEADER_BYTES || header.toString('latin1', 0, 3) !== 'ID3') return 0;
  return readSyncsafe(header, 6) + ID3_HEADER_BYTES * (header[5]! & TAG_FLAGS.footer ? 2 : 1);
}

/** Some writers of version 2.4 kept the plain sizes of 2.3. The reading that leads to another frame is the right one. */
function frameSize(bytes: Buffer, at: number, version: 3 | 4): number {
  const [plain, safe] = [bytes.readUInt32BE(at + 4), readSyncsafe(bytes, at + 4)];
  if (version === 3 || plain & 0x80808080) return plain;
  const next = at + ID3_HEADER_BYTES;
  return !isFrameAt(bytes, next + safe) && isFrameAt(bytes, next + plain) ? plain : safe;
}

function plainFrames(bytes: Buffer, version: 3 | 4, unsynchronised: boolean, nested = false): Buffer[] {
  const flags = FRAME_FLAGS[version];
  const frames: Buffer[] = [];
  let inflatable = nested ? 0 : MAX_INFLATED_BYTES;
  for (let at = 0; isFrameAt(bytes, at) && frames.length < MAX_FRAMES;) {
    const id = bytes.toString('latin1', at, at + 4);
    const has = (flag: number): boolean => (format & flag) !== 0;
    const format = bytes[at + 9]!;
    const start = at + ID3_HEADER_BYTES;
    at = start + frameSize(bytes, at, version);
    if (at > bytes.length || has(flags.encrypted) || !/^\w+$/.test(id)) continue;
    let body = bytes.subarray(start, at);
    if (unsynchronised || has(flags.unsynchronised)) body = resynchronise(body);
    body = body.subarray((has(flags.grouped) ? 1 : 0) + (has(flags.statesLength) ? 4 : 0));
    if (has(flags.compressed)) {
      try {
        body = inflateSync(body, { maxOutputLength: inflatable });
        inflatable -= body.length;
      } catch {
        inflatable = 0;
        continue;
      }
    }
    if (id === 'CHAP' && !nested) {
      const end = body.indexOf(0) + 1 + CHAPTER_TIMES_BYTES;
      body = Buffer.concat([body.subarray(0, end), ...plainFrames(body.subarray(end), version, false, true)]);
    }
    if (id !== 'CTOC') frames.push(id3Frame(4, id, body));
    if (id === 'TCON') frames.push(id3Frame(4, LITERAL_GENRE, body));
  }
  return frames;
}

/**
 * The frames of a tag, each in the plainest form. The library would lose those that are unsynchronised, compressed or
 * follow an extended header, and in version 2.3 it would take `AC/DC` for two names.
 */
export function plainId3Frames(tag: Buffer): { version: number; frames: Buffer[] } {
  const [version = 0, , flags = 0] = tag.subarray(3, 6);
  const unsynchronised = (flags & TAG_FLAGS.unsynchronised) !== 0;
  let body = tag.subarray(ID3_HEADER_BYTES, id3Length(tag));
  if (unsynchronised && version < 4) body = resynchronise(body);
  if (version === 2) {
    const frames: Buffer[] = [];
    for (let at = 0; at + 6 <= body.length && body[at] !== 0 && frames.length < MAX_FRAMES;) {
      frames.push(body.subarray(at, (at += 6 + body.readUIntBE(at + 3, 3))));
    }
    return { version, frames };
  }
  if (version !== 3 && version !== 4) return { version, frames: [] };
  if (flags & TAG_FLAGS.extended && !isFrameAt(body, 0) && body.length >= 4) {
    body = body.subarray(version === 3 ? 4 + body.readUInt32BE(0) : readSyncsafe(body, 0));
  }
  return { version: 4, frames: plainFrames(body, version, unsynchronised && version === 4) };
}
