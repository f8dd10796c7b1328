import { SAMPLE_RATE_LIMITS, StemhouseError } from '#domain';
import { type AudioBlock, blocksFromBytes } from '../dsp/audio-block.ts';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { type ChannelLayout, playableBlocks } from './channels.ts';
import { type InputLog, parseInputLog } from './input-log.ts';
import { type Packet, PictureClock, readPackets, SoundClock } from './timestamps.ts';

/** How ffmpeg is asked for a track. Counting and decoding must ask alike. */
export interface Decoder {
  trackNumber: number;
  inputOptions: string[];
  filter?: string | undefined;
}

export type Listen = (sampleRate: number) => (block: AudioBlock) => void;

export interface Counting {
  decoder: Decoder;
  /** Of a container with timestamps. `streams` are the indexes of those to time; the first is the track itself. */
  timing?: { streams: number[]; pictureStream: number | undefined; shortestJumpSeconds: number } | undefined;
  maxDurationSeconds: number;
  /** What comes later is not needed. */
  enoughSeconds: number;
  listen?: Listen | undefined;
  signal: AbortSignal;
}

type StreamShape = ChannelLayout & { sampleRate: number };

export interface Count extends StreamShape {
  frames: number;
  reachedEnd: boolean;
  failed: boolean;
  log: InputLog;
  sound?: SoundClock;
  picture?: PictureClock;
  /** The track's last packet, as it is stored. */
  lastPacket?: Packet;
  /** When the last of the timed streams ends. */
  endTime?: number;
}

const MAX_CHANNELS = 32;
const WAVE_FORMAT_EXTENSIBLE = 0xfffe;
/** The WAV header states what the decoder really gives. */
const AS_WAV = '-map_metadata -1 -map_chapters -1 -fflags +bitexact -f wav pipe:1'.split(' ');
const SOUND_TIMES = '-c:a pcm_u8 -f framecrc pipe:4'.split(' ');
const PACKET_TIMES = '-c copy -max_interleave_delta 1 -f framecrc pipe:5'.split(' ');

export function decoderArguments({ trackNumber, filter }: Decoder): string[] {
  return ['-map', `0:a:${trackNumber - 1}`, ...(filter ? ['-af', filter] : [])];
}

/** Reads the header that ffmpeg writes: `fmt ` first, `data` last. Undefined until all of it has arrived. */
function parseWavHeader(bytes: Buffer): { shape: StreamShape; rest: Buffer } | undefined {
  for (let offset = 12; offset + 8 <= bytes.length; offset += 8 + bytes.readUInt32LE(offset + 4)) {
    if (bytes.toString('latin1', offset, offset + 4) !== 'data') continue;
    const channelMask = bytes.readUInt16LE(20) === WAVE_FORMAT_EXTENSIBLE ? bytes.readUInt32LE(40) : 0;
    const shape = { channels: bytes.readUInt16LE(22), sampleRate: bytes.readUInt32LE(24), channelMask };
    return { shape, rest: bytes.subarray(offset + 8) };
  }
  return undefined;
}

async function readWavHeader(chunks: AsyncIterator<Buffer>): Promise<ReturnType<typeof parseWavHeader>> {
  let opening = Buffer.alloc(0);
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    opening = Buffer.concat([opening, next.value]);
    const header = parseWavHeader(opening);
    if (header) return header;
  }
  return undefined;
}

function assertSupported({ sampleRate, channels }: StreamShape): void {
  const { min, max } = SAMPLE_RATE_LIMITS;
  if (sampleRate < min || sampleRate > max) {
    throw new StemhouseError(
      'unsupported_media',
      `The sample rate is ${sampleRate} Hz. It must be ${min} to ${max} Hz.`,
    );
  }
  if (channels > MAX_CHANNELS) {
    throw new StemhouseError('unsupported_media', `The audio has ${channels} channels. The most is ${MAX_CHANNELS}.`);
  }
}

export function tooLong(seconds: number): StemhouseError {
  const [size, unit] = seconds % 3600 === 0 ? [3600, 'hour'] : seconds % 60 === 0 ? [60, 'minute'] : [1, 'second'];
  const limit = `${seconds / size} ${unit}${seconds === size ? '' : 's'}`;
  return new StemhouseError('too_long', `The audio is longer than the limit of ${limit}.`);
}

async function countWav(
  wav: AsyncIterable<Buffer>,
  { maxDurationSeconds, enoughSeconds, listen }: Counting,
): Promise<(StreamShape & Pick<Count, 'frames' | 'reachedEnd'>) | undefined> {
  const chunks = wav[Symbol.asyncIterator]();
  const header = await readWavHeader(chunks);
  if (!header) return undefined;
  const { shape, rest } = header;
  assertSupported(shape);
  const counted = { ...shape, frames: 0, reachedEnd: true };
  const frameBytes = shape.channels * (listen ? Float32Array.BYTES_PER_ELEMENT : 1);

  async function* samples(): AsyncGenerator<Buffer> {
    let bytes = 0;
    for (let next: IteratorResult<Buffer> = { value: rest }; !next.done; next = await chunks.next()) {
      counted.frames = Math.floor((bytes += next.value.length) / frameBytes);
      if (counted.frames > maxDurationSeconds * shape.sampleRate) throw tooLong(maxDurationSeconds);
      yield next.value;
      counted.reachedEnd = counted.frames <= enoughSeconds * shape.sampleRate;
      if (!counted.reachedEnd) return;
    }
  }
  if (listen) {
    const hear = listen(shape.sampleRate);
    for await (const block of playableBlocks(blocksFromBytes(samples(), shape.channels), shape)) hear(block);
  } else {
    for (const unheard = samples(); !(await unheard.next()).done;);
  }
  return counted;
}

async function readTimes(
  ffmpeg: FfmpegProcess,
  { streams, pictureStream, shortestJumpSeconds }: NonNullable<Counting['timing']>,
): Promise<Pick<Count, 'sound' | 'picture' | 'lastPacket' | 'endTime'>> {
  const sound = new SoundClock(shortestJumpSeconds);
  const picture = pictureStream === undefined ? undefined : new PictureClock();
  let lastPacket: Packet | undefined;
  let endTime = 0;
  await Promise.all([
    readPackets(ffmpeg.sideOutputs[0]!, (packet) => sound.push(packet)),
    readPackets(ffmpeg.sideOutputs[1]!, (packet) => {
      endTime = Math.max(endTime, packet.time + packet.duration);
      if (packet.stream === 0) lastPacket = packet;
      if (streams[packet.stream] === pictureStream) picture?.push(packet);
    }),
  ]);
  return { sound, picture, lastPacket, endTime };
}

/** Decodes a track once, for its format, its length and its timestamps. It stops as soon as the limit is passed. */
export async function countFrames(
  path: string,
  counting: Counting,
): Promise<Count | (Pick<Count, 'log' | 'failed'> & { frames?: undefined })> {
  const { decoder, timing, listen, signal } = counting;
  const track = decoderArguments(decoder);
  // One byte a sample is enough for counting.
  const outputs = [...track, '-c:a', listen ? 'pcm_f32le' : 'pcm_u8', ...AS_WAV];
  if (timing) {
    const streams = timing.streams.flatMap((index) => ['-map', `0:${index}`]);
    outputs.push(...track, ...SOUND_TIMES, ...streams, ...PACKET_TIMES);
  }
  await using ffmpeg = await FfmpegProcess.start(outputs, {
    untrustedInput: path,
    inputOptions: decoder.inputOptions,
    sideOutputs: timing ? 2 : 0,
    logLevel: 'verbose',
    signal,
  });
  const times = timing && readTimes(ffmpeg, timing);
  // Its failure is raised below, unless the count fails first.
  times?.catch(() => undefined);
  const counted = await countWav(ffmpeg.output, counting);
  const stopped = counted?.reachedEnd === false;
  if (stopped) await ffmpeg[Symbol.asyncDispose]();
  const exit = await ffmpeg.exit;
  if (exit.code === null && !stopped) throw new Error('ffmpeg was stopped while reading the file.');
  const outcome = { log: parseInputLog(exit.log), failed: !stopped && exit.code !== 0 };
  return counted ? { ...outcome, ...counted, ...(await times) } : outcome;
}
