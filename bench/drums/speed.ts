import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { runFfmpeg } from '#testing/audio-fixtures';
import { repositoryRoot } from '#testing/test-data';
import { measureScript } from '../engine/measure-command.ts';
import { rounded } from '../engine/support.ts';
import type { LabelledRecording } from './recordings.ts';

/** Times the whole command, from start-up to the ZIP, on the recordings joined and looped as 44.1 kHz stereo. */
export async function measurePack(
  recordings: LabelledRecording[],
  seconds: number,
  flags: string[],
  folder: string,
): Promise<number> {
  const [joined, input, output] = ['joined.wav', 'looped.wav', 'packs'].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  const concat = ['-filter_complex', `concat=n=${recordings.length}:v=0:a=1`, '-ar', '44100', '-ac', '2'];
  await runFfmpeg(['-y', ...recordings.flatMap(({ path }) => ['-i', path]), ...concat, joined]);
  await runFfmpeg(['-y', '-stream_loop', '-1', '-i', joined, '-t', String(seconds), input]);

  const args = ['drums', input, '--out', output, '--no-separate', '--json', ...flags];
  const run = await measureScript(join(repositoryRoot, 'bin/stemhouse.js'), args);
  rmSync(output, { recursive: true });
  const { hit_count, timings } = JSON.parse(run.stdout) as { hit_count: number; timings: Record<string, number> };
  const speed = `${rounded(run.seconds)} s, ${Math.round(seconds / run.seconds)} times real time`;
  console.log(`${seconds} s, ${flags.join(' ')}: ${hit_count} hits in ${speed}, ${Math.round(run.peakMegabytes)} MB`);
  console.log(
    `  ${Object.entries(timings)
      .map(([stage, spent]) => `${stage} ${rounded(spent)}`)
      .join(', ')}`,
  );
  return run.seconds;
}
