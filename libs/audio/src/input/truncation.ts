import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import type { InputLog } from './input-log.ts';

/** Encoder padding and a video's longer picture make honest headers differ a little from the decoded length. */
const TOLERANCE = { seconds: 0.5, share: 0.02 };
const SMALLEST_STAND_IN_SIZE = 0x7fff_0000;
const OGG = { headerBytes: 27, maxPageBytes: 65_307, segmentCountAt: 26 };

/** Ogg states no length, and ffmpeg drops half a page silently. A whole file ends exactly where a page does. */
async function endsInsideOggPage(path: string): Promise<boolean> {
  await using file = await open(path);
  const { size } = await file.stat();
  const tail = Buffer.alloc(Math.min(size, OGG.maxPageBytes));
  await file.read(tail, 0, tail.length, size - tail.length);
  const page = tail.subarray(Math.max(0, tail.lastIndexOf('OggS\0')));
  const bodyStart = OGG.headerBytes + (page[OGG.segmentCountAt] ?? 0);
  const bodyBytes = page.subarray(OGG.headerBytes, bodyStart).reduce((sum, bytes) => sum + bytes, 0);
  return page.length < bodyStart + bodyBytes;
}

/** ffmpeg cannot tell a WAV that was cut from one recorded to a pipe, whose header has a huge stand-in for its size. */
async function isShorterThanWavHeaderSays(path: string): Promise<boolean> {
  await using file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(32), 0, 32, 0);
  const isRf64 = buffer.toString('latin1', 0, 4) === 'RF64';
  const statedBytes = isRf64 ? Number(buffer.readBigUInt64LE(20)) : buffer.readUInt32LE(4);
  return (isRf64 || statedBytes < SMALLEST_STAND_IN_SIZE) && statedBytes > (await file.stat()).size;
}

/** Joined MP3 files keep their tags, and each costs a fault but no audio. */
async function countMp3Tags(path: string): Promise<number> {
  let tags = 0;
  for await (const text of createReadStream(path, { encoding: 'latin1', start: 1 }) as AsyncIterable<string>) {
    // eslint-disable-next-line no-control-regex -- An ID3v2 header's version is a pair of bytes.
    tags += text.match(/ID3[\x02-\x04]\0|TAG[\0 -~]{8}/g)?.length ?? 0;
  }
  return tags;
}

/** `endSeconds` is where the file's longest stream ends, which may be a picture or another track. */
export async function isCutShort(path: string, log: InputLog, endSeconds: number): Promise<boolean> {
  if (log.container === 'wav') return isShorterThanWavHeaderSays(path);
  // A tag after an MP3's last frame costs one fault and no audio.
  if (log.container === 'mp3' ? log.faults > 1 && log.faults > 1 + (await countMp3Tags(path)) : log.faults > 0)
    return true;
  if (log.container === 'ogg') return endsInsideOggPage(path);
  // These state no length: ffmpeg works one out from the timestamps that are there.
  if (log.container === 'mpegts' || log.container === 'mpeg') return false;
  // Some containers count their length from zero, however late they start.
  const missingSeconds = (log.declaredSeconds ?? 0) - Math.max(0, log.startSeconds) - endSeconds;
  return missingSeconds > TOLERANCE.seconds + TOLERANCE.share * endSeconds;
}
