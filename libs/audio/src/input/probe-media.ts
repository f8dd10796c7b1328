import { stat } from 'node:fs/promises';
import { SAMPLE_RATE_LIMITS, StemhouseError } from '#domain';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { type InputLog, parseInputLog } from './input-log.ts';
import { isCutShort } from './truncation.ts';

export type SampleFormat = 's16' | 's24' | 's32' | 'f32';

export interface MediaInfo {
  /** By decoded length, whatever the header says. */
  durationSeconds: number;
  frames: number;
  sampleRate: number;
  channels: number;
  /** The speakers present, as WAVE_FORMAT_EXTENSIBLE numbers them; 0 if the file does not say. */
  channelMask: number;
  codec: string;
  container: string;
  /** The smallest format that keeps the input's depth. Lossy codecs have none and count as 16 bits. */
  sampleFormat: SampleFormat;
  lossless: boolean;
  cover: InputLog['cover'];
  tagNames: string[];
  warnings: string[];
}

export interface ProbeOptions {
  maxDurationSeconds: number;
  signal?: AbortSignal | undefined;
  /** By default a minute, and a second more for each megabyte. */
  timeoutSeconds?: number;
}

type StreamShape = Pick<MediaInfo, 'sampleRate' | 'channels' | 'channelMask'>;

const MAX_CHANNELS = 32;
const WAVE_FORMAT_EXTENSIBLE = 0xfffe;
const LOSSLESS_CODEC = /^(pcm_|dsd_|flac|alac|ape|wavpack|tta|tak|truehd|mlp|wmalossless|mp4als)/;
/** One byte a sample is enough for counting, and the WAV header states what the decoder really gives. */
const COUNTING_OUTPUT = '-map 0:a:0 -map_metadata -1 -map_chapters -1 -c:a pcm_u8 -fflags +bitexact -f wav pipe:1';

/** Reads the header that ffmpeg writes: `fmt ` first, `data` last. Undefined until all of it has arrived. */
function readWavHeader(bytes: Buffer): (StreamShape & { length: number }) | undefined {
  for (let offset = 12; offset + 8 <= bytes.length; offset += 8 + bytes.readUInt32LE(offset + 4)) {
    if (bytes.toString('latin1', offset, offset + 4) !== 'data') continue;
    return {
      channels: bytes.readUInt16LE(22),
      sampleRate: bytes.readUInt32LE(24),
      channelMask: bytes.readUInt16LE(20) === WAVE_FORMAT_EXTENSIBLE ? bytes.readUInt32LE(40) : 0,
      length: offset + 8,
    };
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

function describeLimit(seconds: number): string {
  const [size, unit] = seconds % 3600 === 0 ? [3600, 'hour'] : seconds % 60 === 0 ? [60, 'minute'] : [1, 'second'];
  return `${seconds / size} ${unit}${seconds === size ? '' : 's'}`;
}

async function countFrames(
  wav: AsyncIterable<Buffer>,
  maxDurationSeconds: number,
): Promise<(StreamShape & { frames: number }) | undefined> {
  let opening = Buffer.alloc(0);
  let header: ReturnType<typeof readWavHeader>;
  let bytes = 0;
  let frames = 0;
  for await (const chunk of wav) {
    bytes += chunk.length;
    if (!header) {
      opening = Buffer.concat([opening, chunk]);
      header = readWavHeader(opening);
      if (!header) continue;
      assertSupported(header);
    }
    frames = Math.floor((bytes - header.length) / header.channels);
    if (frames > maxDurationSeconds * header.sampleRate) {
      throw new StemhouseError(
        'too_long',
        `The audio is longer than the limit of ${describeLimit(maxDurationSeconds)}.`,
      );
    }
  }
  return (
    header && { sampleRate: header.sampleRate, channels: header.channels, channelMask: header.channelMask, frames }
  );
}

function explainNoAudio(log: InputLog, decoderRan: boolean): StemhouseError {
  if (log.indexMissing) {
    return new StemhouseError(
      'unsupported_media',
      'The MP4 file has no index. It was probably cut short in a download.',
    );
  }
  if (!log.container) {
    return new StemhouseError('unsupported_media', 'The file is not audio or video in a supported format.');
  }
  if (!log.audio) return new StemhouseError('no_audio_stream', 'The file has no audio stream.');
  if (decoderRan) return new StemhouseError('empty_file', 'The audio stream holds no samples.');
  return new StemhouseError(
    'unsupported_media',
    'The audio cannot be decoded. It is damaged, protected or in an unknown codec.',
  );
}

function sampleFormatOf({ codec, sampleFormat, statedBits }: NonNullable<InputLog['audio']>): SampleFormat {
  if (!LOSSLESS_CODEC.test(codec) || sampleFormat === 'u8' || sampleFormat === 's16') return 's16';
  if (sampleFormat === 'flt' || sampleFormat === 'dbl') return 'f32';
  const bits = statedBits ?? 32;
  return bits <= 16 ? 's16' : bits <= 24 ? 's24' : 's32';
}

/** Decodes a file's first audio stream to find out what it really holds. It stops as soon as the limit is passed. */
export async function probeMedia(path: string, options: ProbeOptions): Promise<MediaInfo> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile()) throw new StemhouseError('not_found', 'No such file.');
  if (file.size === 0) throw new StemhouseError('empty_file', 'The file is empty.');

  const timeoutSeconds = options.timeoutSeconds ?? 60 + Math.floor(file.size / 1e6);
  const timeout = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
  const signal = AbortSignal.any(options.signal ? [options.signal, timeout] : [timeout]);
  const decode = async (): Promise<MediaInfo> => {
    await using ffmpeg = await FfmpegProcess.start(COUNTING_OUTPUT.split(' '), {
      untrustedInput: path,
      logLevel: 'info',
      signal,
    });
    const counted = await countFrames(ffmpeg.output, options.maxDurationSeconds);
    const exit = await ffmpeg.exit;
    if (exit.code === null) throw new Error('ffmpeg was stopped while reading the file.');
    const log = parseInputLog(exit.log);
    if (!counted?.frames || !log.audio || !log.container) throw explainNoAudio(log, exit.code === 0 && !!counted);

    const durationSeconds = counted.frames / counted.sampleRate;
    const damaged = exit.code !== 0 || (await isCutShort(path, log, durationSeconds));
    return {
      ...counted,
      durationSeconds,
      codec: log.audio.codec,
      container: log.container,
      sampleFormat: sampleFormatOf(log.audio),
      lossless: LOSSLESS_CODEC.test(log.audio.codec),
      cover: log.cover,
      tagNames: log.tagNames,
      warnings: damaged
        ? [`The file is cut short or damaged. The ${durationSeconds.toFixed(1)} s that could be read are used.`]
        : [],
    };
  };

  try {
    return await decode();
  } catch (error) {
    options.signal?.throwIfAborted();
    if (!timeout.aborted) throw error;
    throw new StemhouseError('decode_timeout', `The file could not be decoded within ${timeoutSeconds} seconds.`);
  }
}
