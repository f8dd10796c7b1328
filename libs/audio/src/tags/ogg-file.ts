import { createReadStream, createWriteStream } from 'node:fs';
import { rename } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { latin1 } from './bytes.ts';
import type { Tags } from './tags.ts';
import { vorbisComments } from './vorbis-comments.ts';

const PAGE = { flags: 5, granule: 6, sequence: 18, checksum: 22, segmentCount: 26, segments: 27 };
const CONTINUED = 1;
/** The most bytes in a segment, and the most segments on a page. A shorter segment ends a packet. */
const FULL = 255;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 24;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? 0x04c11db7 : 0);
  return remainder;
});

function numbered(page: Buffer, sequence: number): Buffer {
  page.writeUInt32LE(sequence, PAGE.sequence);
  page.writeInt32LE(0, PAGE.checksum);
  let checksum = 0;
  for (const byte of page) checksum = (checksum << 8) ^ CRC_TABLE[(checksum >>> 24) ^ byte]!;
  page.writeInt32LE(checksum, PAGE.checksum);
  return page;
}

const segmentSizes = (page: Buffer): Buffer => page.subarray(PAGE.segments, PAGE.segments + page[PAGE.segmentCount]!);
const sum = (sizes: Buffer): number => sizes.reduce((total, size) => total + size, 0);

async function* readPages(path: string): AsyncGenerator<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, chunk]);
    while (bytes.length >= PAGE.segments) {
      const length = PAGE.segments + bytes[PAGE.segmentCount]! + sum(segmentSizes(bytes));
      if (length > bytes.length) break;
      yield bytes.subarray(0, length);
      bytes = bytes.subarray(length);
    }
  }
}

/** Lays packets out on pages like `model`. */
function* paginate(packets: Buffer[], model: Buffer): Generator<Buffer> {
  const lacing = ({ length }: Buffer): Buffer[] => [
    Buffer.alloc(Math.floor(length / FULL), FULL),
    Buffer.of(length % FULL),
  ];
  const sizes = Buffer.concat(packets.flatMap(lacing));
  let body = Buffer.concat(packets);
  for (let first = 0; first < sizes.length; first += FULL) {
    const own = sizes.subarray(first, first + FULL);
    const header = Buffer.from(model.subarray(0, PAGE.segments));
    header[PAGE.flags] = sizes[first - 1] === FULL ? CONTINUED : 0;
    header.writeBigInt64LE(own.every((size) => size === FULL) ? -1n : 0n, PAGE.granule);
    header[PAGE.segmentCount] = own.length;
    yield Buffer.concat([header, own, body.subarray(0, sum(own))]);
    body = body.subarray(sum(own));
  }
}

/** For a file fresh from ffmpeg, whose second page holds its comments and the codec's set-up, and nothing else. */
export async function tagOggFile(path: string, tags: Tags): Promise<void> {
  async function* pages(): AsyncGenerator<Buffer> {
    let sequence = 0;
    for await (const page of readPages(path)) {
      const oldSequence = page.readUInt32LE(PAGE.sequence);
      if (oldSequence !== 1) {
        yield oldSequence === sequence ? page : numbered(page, sequence);
        sequence++;
        continue;
      }
      const sizes = segmentSizes(page);
      const oldComments = sizes.subarray(0, sizes.findIndex((size) => size < FULL) + 1);
      const setUp = page.subarray(PAGE.segments + sizes.length + sum(oldComments));
      const comments = Buffer.concat([latin1('\x03vorbis'), vorbisComments(tags, 'ogg'), Buffer.of(1)]);
      for (const header of paginate([comments, setUp], page)) yield numbered(header, sequence++);
    }
  }
  await pipeline(pages, createWriteStream(`${path}.tagged`, { highWaterMark: 1 << 20 }));
  await rename(`${path}.tagged`, path);
}
