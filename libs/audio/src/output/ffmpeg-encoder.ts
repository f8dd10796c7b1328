import { writeFile } from 'node:fs/promises';
import { allowedBitrates } from '#domain';
import { FfmpegProcess, rawInput } from '../ffmpeg/ffmpeg-process.ts';
import { type Encoder, encodeFailure, type Encoding, type OutputFile, throwEncodeFailure } from './encoding.ts';
import { ffmpegMetadata, vorbisPicture } from './tag-formats.ts';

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
      return [
        '-c:a',
        'aac',
        '-aac_coder',
        'fast',
        ...bitrate(DEFAULT_KBPS_PER_CHANNEL.m4a),
        '-movflags',
        '+faststart',
        '-f',
        'ipod',
      ];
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

/** Starts an ffmpeg that reads samples from its standard input and writes a file. */
export async function startEncoder(args: string[], path: string): Promise<Encoder> {
  const ffmpeg = await FfmpegProcess.start([...args, '-y', `file:${path}`]);
  return {
    async write(samples) {
      if (!(await ffmpeg.write(samples))) throw encodeFailure((await ffmpeg.exit).log);
    },
    async finish() {
      ffmpeg.endInput();
      const { code, log } = await ffmpeg.exit;
      // Some versions exit with 0 after failing to write the end of the file.
      if (code !== 0 || /Error (writing|closing)|No space left/.test(log)) throw encodeFailure(log);
    },
    [Symbol.asyncDispose]: () => ffmpeg[Symbol.asyncDispose](),
  };
}

/** Leaves its tag files beside the output, so `path` must be in a scratch folder. */
export async function openFfmpegEncoder({ path, tags }: OutputFile, encoding: Encoding): Promise<Encoder> {
  const inputs = rawInput(`${encoding.sampleFormat}le`, encoding.sampleRate, encoding.channels);
  const mapping = ['-map', '0:a', '-map_metadata', '1'];
  const text = new Map(tags.text);
  inputs.push('-f', 'ffmetadata', '-i', `file:${path}.tags`);

  if (tags.cover && encoding.format === 'ogg') {
    text.set('METADATA_BLOCK_PICTURE', vorbisPicture(tags.cover));
  } else if (tags.cover) {
    await writeFile(`${path}.cover`, tags.cover.bytes).catch(throwEncodeFailure);
    inputs.push('-f', tags.cover.mimeType === 'image/png' ? 'png_pipe' : 'jpeg_pipe', '-i', `file:${path}.cover`);
    mapping.push(
      '-map',
      '2:v',
      '-c:v',
      'copy',
      '-disposition:v',
      'attached_pic',
      '-metadata:s:v',
      'comment=Cover (front)',
    );
  }
  await writeFile(`${path}.tags`, ffmpegMetadata(text)).catch(throwEncodeFailure);
  return startEncoder([...inputs, ...mapping, ...codecArguments(encoding)], path);
}
