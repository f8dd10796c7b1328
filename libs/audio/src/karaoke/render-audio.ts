import { type ChannelMode, type ExportOptions, nearestSampleRate, type OutputFormat } from '#domain';
import { type AudioBlock, type AudioStream, frameCount } from '../dsp/audio-block.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import type { MediaInfo } from '../input/probe-media.ts';
import { chooseEncoding, type Encoding, type OutputFile } from '../output/encoding.ts';
import { openFfmpegEncoder } from '../output/ffmpeg-encoder.ts';
import { quantizeTogether } from '../output/quantize.ts';
import { openWavEncoder } from '../output/wav-encoder.ts';
import { writeSignals } from '../output/write-signals.ts';
import { CD_AUDIO } from './sources/karaoke-bin.ts';
import { stretchTime } from './stretch-time.ts';

export interface AudioRendering {
  path: string;
  media: MediaInfo;
  options: Pick<ExportOptions, 'channels' | 'key_semitones'>;
  /** `cd` is WAV at 44.1 kHz, 16 bits and two channels. */
  format: OutputFormat | 'cd';
  output: OutputFile;
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
  warn: (warning: string) => void;
}

function route(block: AudioBlock, mode: ChannelMode, channels: number): AudioBlock {
  const [left, right = left] = block as [AudioBlock[0], AudioBlock[0]?];
  const silence = (): AudioBlock[0] => new Float32Array(left.length);
  if (mode === 'mute-left') return [silence(), right];
  if (mode === 'mute-right') return [left, silence()];
  return [mode === 'right-to-left' ? right : left, mode === 'left-to-right' ? left : right].slice(0, channels);
}

async function* routed(rendering: AudioRendering, channels: number): AsyncGenerator<AudioBlock> {
  const { path, media, options, signal, warn, onProgress } = rendering;
  let frames = 0;
  for await (const block of decodeAudio(path, media, { signal, warn })) {
    signal.throwIfAborted();
    yield route(block, options.channels, channels);
    onProgress((frames += frameCount(block)) / media.frames);
  }
}

/** For integer samples that were only moved about. They cannot clip, so even full scale is written as it was. */
async function writeExactly(
  stream: AudioStream,
  output: OutputFile,
  encoding: Encoding,
  frames: number,
): Promise<void> {
  await using encoder = await (encoding.format === 'wav'
    ? openWavEncoder(output, encoding, frames)
    : openFfmpegEncoder(output, encoding));
  for await (const block of stream) await encoder.write(quantizeTogether([block], 1, encoding.sampleFormat)[0]!);
  await encoder.finish();
}

function encodingFor({ format, media, options }: AudioRendering): Encoding {
  if (format === 'cd') return CD_AUDIO;
  const channels = options.channels.startsWith('mute') ? 2 : decodedChannels(media);
  return { ...chooseEncoding({ format, sample_rate: nearestSampleRate(format, media.sampleRate) }, media), channels };
}

/** Routes the channels, changes the key and encodes. The audio keeps its length and starts on time. */
export async function renderAudio(rendering: AudioRendering): Promise<void> {
  const { media, options, output, signal, warn } = rendering;
  const encoding = encodingFor(rendering);
  const { channels, sampleRate } = encoding;
  const semitones = options.key_semitones;
  if (media.channels === 1 && !['original', 'separate'].includes(options.channels)) {
    warn('The audio is mono, so it has no side without the singer.');
  }

  const frames = resampledLength(media.frames, media.sampleRate, sampleRate);
  const decoded = routed(rendering, channels);
  // Stretched, and then played that much faster, the audio has its old length in the new key.
  const fromRate = Math.round(media.sampleRate * 2 ** (semitones / 12));
  const stretching = { ratio: fromRate / media.sampleRate, sampleRate: media.sampleRate, channels };
  const stretched = semitones ? stretchTime(decoded, stretching) : decoded;
  const stream = resample(stretched, { channels, fromRate, toRate: sampleRate, frames });

  const keepsSamples = media.lossless && media.channels <= 2 && semitones === 0 && sampleRate === media.sampleRate;
  if (keepsSamples && encoding.sampleFormat === media.sampleFormat && ['s16', 's24'].includes(media.sampleFormat)) {
    await writeExactly(stream, output, encoding, frames);
  } else {
    await writeSignals(stream, { files: [output], encoding, frames, signal });
  }
}
