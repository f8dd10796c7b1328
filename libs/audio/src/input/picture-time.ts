import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { findTimecode, type Timecode } from '../tags/timecode.ts';

/** Given no offset at all, ffmpeg gives a transport stream a new zero. So there is always one, if only this. */
const LEAST_OFFSET_SECONDS = 1e-6;

export function offsetBy(seconds: number): string[] {
  return ['-itsoffset', (Math.abs(seconds) < LEAST_OFFSET_SECONDS ? LEAST_OFFSET_SECONDS : seconds).toFixed(6)];
}

export interface FirstPicture {
  /** When it is shown, on the clock that `offsetBy` moves. */
  seconds: number;
  /** The least step of that clock. */
  tickSeconds: number;
  timecode: Timecode | undefined;
}

export async function findFirstPicture(path: string, streamIndex: number, signal?: AbortSignal): Promise<FirstPicture> {
  await using ffmpeg = await FfmpegProcess.start(
    `-map 0:${streamIndex} -vf showinfo -frames:v 1 -f null -`.split(' '),
    {
      untrustedInput: path,
      inputOptions: offsetBy(0),
      logLevel: 'info',
      signal,
    },
  );
  const { log } = await ffmpeg.exit;
  const [, numerator = 1, denominator = 1e6] =
    /^\[Parsed_showinfo.* config in time_base: (\d+)\/(\d+)/m.exec(log) ?? [];
  return {
    seconds: Number(/^\[Parsed_showinfo.* pts_time:(-?[\d.e-]+)/m.exec(log)?.[1] ?? 0),
    tickSeconds: Number(numerator) / Number(denominator),
    timecode: findTimecode(log),
  };
}
