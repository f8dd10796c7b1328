import { open } from 'node:fs/promises';
import type { InputLog } from './input-log.ts';

/** Encoder padding and a video's longer picture make honest headers differ a little from the decoded length. */
const TOLERANCE = { seconds: 0.5, share: 0.02 };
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

export async function isCutShort(path: string, log: InputLog, decodedSeconds: number): Promise<boolean> {
  const missingSeconds = (log.declaredSeconds ?? 0) - decodedSeconds;
  if (log.damaged || missingSeconds > TOLERANCE.seconds + TOLERANCE.share * decodedSeconds) return true;
  return log.container === 'ogg' && endsInsideOggPage(path);
}
