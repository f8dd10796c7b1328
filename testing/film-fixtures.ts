import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { BUNDLED_FFMPEG } from './test-environment.ts';

export const picture = (seconds = 6): string[] => ['-f', 'lavfi', '-i', `testsrc=s=96x64:r=25:d=${seconds}`];

/** Always by the bundled ffmpeg, so that every version is tried on the same file. */
export async function makeFile(path: string, ...args: string[]): Promise<string> {
  await promisify(execFile)(BUNDLED_FFMPEG, ['-v', 'error', '-y', ...args, `file:${path}`]);
  return path;
}

/** A film whose first track is a mono tone called Commentary, and whose second, the song, is flagged as default. */
export function writeFilm(path: string, songPath: string, commentarySeconds: number): Promise<string> {
  const commentary = ['-f', 'lavfi', '-i', `sine=f=700:r=22050:d=${commentarySeconds}`];
  const tracks = '-map 0 -map 1 -map 2 -disposition:a:0 0 -disposition:a:1 default'.split(' ');
  const labels = '-metadata:s:a:0 title=Commentary -metadata:s:a:1 language=eng'.split(' ');
  const codec = path.endsWith('.mkv') ? ['-c:a', 'pcm_s16le'] : [];
  return makeFile(path, ...picture(1), ...commentary, '-i', songPath, ...tracks, ...labels, ...codec);
}
