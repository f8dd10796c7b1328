import { allowedBitrates } from '#domain';
import { type FfmpegExit, FfmpegProcess, rawInput } from '../ffmpeg/ffmpeg-process.ts';
import { roomForTags, tagFile } from '../tags/tag-file.ts';
import {
  type Encoder,
  encodeFailure,
  type Encoding,
  finalTags,
  type OutputFile,
  throwEncodeFailure,
} from './encoding.ts';

const DEFAULT_KBPS_PER_CHANNEL = { mp3: 160, m4a: 128 };
const DEFAULT_VORBIS_QUALITY = '8';

function codecArguments({ format, sampleRate, channels, bitrateKbps }: Encoding): string[] {
  const bitrate = (kbpsPerChannel: number): string[] => {
    const allowed = allowedBitrates(format, sampleRate, channels);
    return ['-b:a', `${bitrateKbps ?? Math.max(...allowed.filter((kbps) => kbps <= kbpsPerChannel * channels))}k`];
  };
  switch (format) {
    case 'mp3':
      return ['-c:a', 'libmp3lame', ...bitrate(DEFAULT_KBPS_PER_CHANNEL.mp3), '-id3v2_version', '3', '-f', 'mp3'];
    case 'm4a':
      return ['-c:a', 'aac', '-aac_coder', 'fast', ...bitrate(DEFAULT_KBPS_PER_CHANNEL.m4a), '-f', 'ipod'];
    case 'ogg':
      return [
        '-c:a',
        'libvorbis',
        ...(bitrateKbps ? ['-b:a', `${bitrateKbps}k`] : ['-q:a', DEFAULT_VORBIS_QUALITY]),
        '-f',
        'ogg',
      ];
    default:
      return ['-f', format];
  }
}

export function assertWritten({ code, log }: FfmpegExit): void {
  // Some versions exit with 0 after failing to write the end of the file.
  if (code !== 0 || /Error (writing|closing)|No space left/.test(log)) throw encodeFailure(log);
}

/** Starts an ffmpeg that reads samples from its standard input and writes a file. */
export async function startEncoder(args: string[], path: string): Promise<Encoder> {
  const ffmpeg = await FfmpegProcess.start([...args, '-y', `file:${path}`]);
  return {
    async write(samples) {
      if (!(await ffmpeg.write(samples))) throw encodeFailure((await ffmpeg.exit).log);
    },
    async finish() {
      ffmpeg.endInput();
      assertWritten(await ffmpeg.exit);
    },
    [Symbol.asyncDispose]: () => ffmpeg[Symbol.asyncDispose](),
  };
}

/** ffmpeg writes only the audio, since what it does with tags differs by version. `path` must be in a scratch folder. */
export async function openFfmpegEncoder(file: OutputFile, encoding: Encoding): Promise<Encoder> {
  const { format, sampleRate } = encoding;
  const input = rawInput(`${encoding.sampleFormat}le`, sampleRate, encoding.channels);
  const room = ['-metadata_header_padding', String(roomForTags(format, file.tags))];
  const encoder = await startEncoder([...input, ...room, ...codecArguments(encoding)], file.path);
  return {
    ...encoder,
    async finish() {
      await encoder.finish();
      await tagFile(file.path, format, sampleRate, finalTags(file)).catch(throwEncodeFailure);
    },
  };
}
