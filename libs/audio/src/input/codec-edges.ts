// Versions of ffmpeg differ in what they cut from the ends of some codecs. These rules give what 5.1 and 7 do.
import { open } from 'node:fs/promises';
import { locateFfmpeg } from '../ffmpeg/locate-ffmpeg.ts';
import type { Count } from './count-frames.ts';

/** The bits that two neighbouring MP3 frames must share for ffmpeg to start at the first. */
const MP3_STEADY_BITS = 0xfffe0ccf;
const MP3_KBPS = {
  mpeg1: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  mpeg2: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const MP3_OPENING_BYTES = 8192;

const isWma = (codec: string): boolean => codec === 'wmav1' || codec === 'wmav2';

/** Leaves WMA's delay in, whether or not this version would cut it. */
export const edgeOptions = (codec: string): string[] => (isWma(codec) ? ['-flags2', '+skip_manual'] : []);

function wmaFrameLength(codec: string, sampleRate: number): number {
  if (sampleRate <= 16_000) return 512;
  return sampleRate <= (codec === 'wmav1' ? 32_000 : 22_050) ? 1024 : 2048;
}

/** Old versions start at a frame unlike the next: a header frame that lost its place behind a tag, as a rule. */
async function strayMp3Frames(path: string, firstByte: number, sampleRate: number): Promise<number> {
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(MP3_OPENING_BYTES), 0, MP3_OPENING_BYTES, firstByte);
  const [frameLength, rates] = sampleRate >= 32_000 ? [1152, MP3_KBPS.mpeg1] : [576, MP3_KBPS.mpeg2];
  const headerAt = (at: number): number | undefined =>
    at + 4 <= bytesRead && buffer.readUInt16BE(at) >= 0xffe0 ? buffer.readUInt32BE(at) : undefined;
  for (let [at, stray] = [0, 0]; ; stray += frameLength) {
    const header = headerAt(at) ?? 0;
    const kbps = rates[(header >> 12) & 15];
    if (!kbps) return 0;
    at += Math.floor((frameLength * kbps * 125) / sampleRate) + ((header >> 9) & 1);
    const next = headerAt(at);
    if (next === undefined) return 0;
    if (((header ^ next) & MP3_STEADY_BITS) === 0) return stray;
  }
}

/** Which of the decoder's frames are the audio. `end` lies past the last where this version holds one back. */
export async function codecEdges(path: string, codec: string, count: Count): Promise<{ first: number; end: number }> {
  const { frames, sampleRate, log, sound, lastPacket } = count;
  if (isWma(codec)) {
    const frameLength = wmaFrameLength(codec, sampleRate);
    const { legacy } = await locateFfmpeg({ allowLegacy: true });
    return { first: 2 * frameLength, end: frames + (legacy ? frameLength : 0) };
  }
  if (codec === 'mp3' && log.firstFrameByte !== undefined) {
    return { first: await strayMp3Frames(path, log.firstFrameByte, sampleRate), end: frames };
  }
  if (codec === 'vorbis' && log.container === 'ogg' && count.reachedEnd && sound?.last && lastPacket?.duration) {
    // The last packet states how much of it is audio.
    const padding = Math.round((sound.last.duration - lastPacket.duration) * sampleRate);
    return { first: 0, end: frames - Math.max(0, padding) };
  }
  return { first: 0, end: frames };
}
