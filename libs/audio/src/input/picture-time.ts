import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';

/** Given no offset at all, ffmpeg gives a transport stream a new zero. So there is always one, if only this. */
const LEAST_OFFSET_SECONDS = 1e-6;

export function offsetBy(seconds: number): string[] {
  return ['-itsoffset', (Math.abs(seconds) < LEAST_OFFSET_SECONDS ? LEAST_OFFSET_SECONDS : seconds).toFixed(6)];
}

/** When a stream's first picture is shown, on the clock that `offsetBy` moves. */
export async function firstPictureTime(path: string, streamIndex: number, signal: AbortSignal): Promise<number> {
  await using ffmpeg = await FfmpegProcess.start(
    `-map 0:${streamIndex} -vf showinfo -frames:v 1 -f null -`.split(' '),
    {
      untrustedInput: path,
      inputOptions: offsetBy(0),
      logLevel: 'info',
      signal,
    },
  );
  return Number(/^\[Parsed_showinfo.* pts_time:(-?[\d.e-]+)/m.exec((await ffmpeg.exit).log)?.[1] ?? 0);
}
