import { nearestSampleRate, type OutputFormat, type SeparationOptions, StemhouseError } from '#domain';
import type { TempoAndKey } from '../analysis/music-analyzer.ts';
import { decodedChannels } from '../input/decode-audio.ts';
import type { MediaInfo, SampleFormat } from '../input/probe-media.ts';
import { type Tags, withTempoAndKey } from '../tags/tags.ts';

export interface Encoding {
  format: OutputFormat;
  sampleRate: number;
  channels: number;
  /** What the encoder is fed. Lossy encoders take floats. */
  sampleFormat: SampleFormat;
  bitrateKbps: number | undefined;
}

export interface OutputFile {
  path: string;
  tags: Tags;
  /** Asked once all the audio has been written. It fills in what the tags do not state. */
  detected?: () => TempoAndKey;
}

export function finalTags({ tags, detected }: OutputFile): Tags {
  return detected ? withTempoAndKey(tags, detected()) : tags;
}

/** Takes interleaved samples. Disposing of it before `finish` abandons the file. */
export interface Encoder extends AsyncDisposable {
  write(samples: Uint8Array): Promise<void>;
  finish(): Promise<void>;
}

export const SAMPLE_BITS: Record<SampleFormat, number> = { s16: 16, s24: 24, s32: 32, f32: 32 };
const FORMAT_BY_DEPTH = { 16: 's16', 24: 's24', 32: 'f32' } as const;

type EncodingOptions = Pick<SeparationOptions, 'format' | 'sample_rate' | 'bit_depth' | 'bitrate_kbps'>;

/** Keeps the input's rate, depth and channels unless the options or the format say otherwise. */
export function chooseEncoding(options: EncodingOptions, media: MediaInfo, warn?: (warning: string) => void): Encoding {
  const { format } = options;
  const sampleRate = options.sample_rate ?? nearestSampleRate(format, media.sampleRate);
  if (options.sample_rate === undefined && sampleRate !== media.sampleRate) {
    warn?.(`${format} cannot store ${media.sampleRate} Hz, so the stems are at ${sampleRate} Hz.`);
  }
  let sampleFormat = options.bit_depth ? FORMAT_BY_DEPTH[options.bit_depth] : media.sampleFormat;
  if (format === 'flac' && SAMPLE_BITS[sampleFormat] > 24) {
    warn?.('flac cannot store 32-bit samples, so the stems have 24 bits.');
    sampleFormat = 's24';
  }
  if (format !== 'wav' && format !== 'flac') sampleFormat = 'f32';
  return { format, sampleRate, channels: decodedChannels(media), sampleFormat, bitrateKbps: options.bitrate_kbps };
}

/** The highest peak that will not clip. Players turn lossy formats into integers, so those have a ceiling too. */
export function peakCeiling({ format, sampleFormat }: Encoding): number {
  if (sampleFormat === 'f32') return format === 'wav' ? Infinity : 1;
  // The top integer is one step short of full scale, and rounding stems together can add one more.
  return 1 - 2 / 2 ** (SAMPLE_BITS[sampleFormat] - 1);
}

/** `cause` may hold paths, so only its kind reaches the message. */
export function encodeFailure(cause: unknown): StemhouseError {
  if (cause instanceof StemhouseError) return cause;
  const text = String(cause);
  const reason = /ENOSPC|EDQUOT|No space left|quota exceeded/.test(text)
    ? ': the disk is full'
    : /EACCES|EPERM|EROFS|Permission denied/.test(text)
      ? ': permission was denied'
      : '';
  return new StemhouseError('encode_failed', `An output file could not be written${reason}.`, { cause });
}

export function throwEncodeFailure(cause: unknown): never {
  throw encodeFailure(cause);
}
