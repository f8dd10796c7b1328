import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import type { Decoder } from './count-frames.ts';

/** Filters start afresh at each change, so this reports each format that lasts: one bad frame decides nothing. */
const SURVEY = ['-af', String.raw`aselect=eq(n\,8),ashowinfo`, '-f', 'null', '-'];
const REPORT = /^\[Parsed_ashowinfo.* channels:(\d+) chlayout:([\w.()+]+).* rate:(\d+) /gm;

/**
 * For a track whose rate or channels change on the way, as in joined files and broadcasts. ffmpeg would keep to the
 * first format. This gives a filter to the highest rate and the most channels instead.
 */
export async function widestFormatFilter(
  path: string,
  { trackNumber, inputOptions }: Decoder,
  signal: AbortSignal,
): Promise<string | undefined> {
  await using ffmpeg = await FfmpegProcess.start(['-map', `0:a:${trackNumber - 1}`, ...SURVEY], {
    untrustedInput: path,
    inputOptions,
    logLevel: 'info',
    signal,
  });
  const { code, log } = await ffmpeg.exit;
  if (code === null) throw new Error('ffmpeg was stopped while reading the file.');
  const formats = [...log.matchAll(REPORT)].map(([, channels, layout, rate]) => {
    return { channels: Number(channels), layout: layout!, rate: Number(rate) };
  });
  const [widest] = formats.toSorted((one, other) => other.channels - one.channels);
  if (!widest) return undefined;

  const resample = `aresample=${Math.max(...formats.map(({ rate }) => rate))}:filter_size=64`;
  // Left to itself, ffmpeg would make the mono part 3 dB quieter than any player does.
  if (widest.channels === 2) return `pan=stereo|FL=FL+FC|FR=FR+FC,${resample}`;
  return `${resample},aformat=channel_layouts=${/^(\d+|unknown)$/.test(widest.layout) ? `${widest.channels}c` : widest.layout}`;
}
