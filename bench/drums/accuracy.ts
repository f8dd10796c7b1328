import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { analyzeDrums, type DrumSource, separationOptionsSchema, Separator } from '#audio';
import { DRUM_LABELS, type DrumLabel, type DrumSettings, drumSettingsSchema } from '#domain';
import { runFfmpeg } from '#testing/audio-fixtures';
import { testDataPath } from '#testing/test-data';
import type { LabelledRecording } from './recordings.ts';
import { f1, type LabelledHit, MAIN_LABELS, tallyHits } from './scores.ts';

export interface Outcome {
  name: string;
  found: LabelledHit[];
  expected: LabelledHit[];
}

interface Alteration {
  filter: string;
  extension?: string;
  speed?: number;
}

export const ALTERATIONS: Record<string, Alteration> = {
  '30 dB quieter': { filter: 'volume=-30dB' },
  'clipped by 12 dB': { filter: 'volume=12dB' },
  '16 kHz': { filter: 'aresample=16000' },
  '22.05 kHz': { filter: 'aresample=22050' },
  '96 kHz': { filter: 'aresample=96000' },
  'opposed stereo': { filter: 'pan=stereo|c0=c0|c1=-1*c0' },
  'MP3 at 64 kbit/s': { filter: 'anull', extension: 'mp3' },
  bright: { filter: 'volume=-9dB,bass=g=-9,treble=g=9' },
  dark: { filter: 'volume=-9dB,bass=g=9,treble=g=-9' },
  // The response is the direct sound, then noise 6 dB weaker in all that falls 60 dB in a second.
  reverb: {
    filter:
      "aresample=44100[dry];aevalsrc='eq(n,0)+gt(t,0.01)*0.016*(2*random(0)-1)*exp(-6.9*t)':d=1[room];[dry][room]afir,volume=20dB",
  },
  '15% slower': { filter: 'aresample=44100,asetrate=37485', speed: 0.85 },
  '15% faster': { filter: 'aresample=44100,asetrate=50715', speed: 1.15 },
};

async function findHits(source: DrumSource, mode: DrumSettings['mode'] = 'thorough'): Promise<LabelledHit[]> {
  return (await analyzeDrums({ ...source, settings: drumSettingsSchema.parse({ mode }) })).hits;
}

export async function transcribe(
  { name, path, hits }: LabelledRecording,
  mode?: DrumSettings['mode'],
): Promise<Outcome> {
  return { name, found: await findHits({ drumsPath: path }, mode), expected: hits };
}

export async function alter(
  recording: LabelledRecording,
  alteration: Alteration,
  folder: string,
): Promise<LabelledRecording> {
  const { filter, extension = 'wav', speed = 1 } = alteration;
  const path = join(folder, `altered.${extension}`);
  await runFfmpeg(['-y', '-i', recording.path, '-filter_complex', filter, '-b:a', '64k', path]);
  return { ...recording, path, hits: recording.hits.map((hit) => ({ ...hit, time: hit.time / speed })) };
}

/** Separates each recording's song with the real model: as it is, and again with its drums left out. */
export async function transcribeSongs(
  recordings: LabelledRecording[],
  folder: string,
): Promise<{ outcomes: Outcome[]; drumlessHits: number[] }> {
  const separator = new Separator({ provider: 'cpu' });
  const options = separationOptionsSchema.parse({ single_stem: 'drums' });
  const hitsInSong = async (songPath: string): Promise<LabelledHit[]> => {
    const { stems, gain } = await separator.separate({ inputPath: songPath, outputDirectory: folder, options });
    return findHits({ drumsPath: stems[0]!.path, songPath, stemGain: gain });
  };
  const outcomes: Outcome[] = [];
  const drumlessHits: number[] = [];
  for (const { name, hits } of recordings) {
    const track = (stem: string): string => testDataPath(`multitrack/${name}/${stem}.flac`);
    if (!existsSync(track('mixture'))) continue;
    outcomes.push({ name, found: await hitsInSong(track('mixture')), expected: hits });
    const drumless = join(folder, 'drumless.wav');
    await runFfmpeg([
      '-y',
      ...['bass', 'other', 'vocals'].flatMap((stem) => ['-i', track(stem)]),
      '-filter_complex',
      'amix=3',
      drumless,
    ]);
    drumlessHits.push((await hitsInSong(drumless)).length);
  }
  await separator.close();
  return { outcomes, drumlessHits };
}

export const SCORE_HEADING = ['', 'onsets', 'mean', ...DRUM_LABELS]
  .map((text, column) => (column ? text.padStart(8) : text.padEnd(20)))
  .join('');

/** Prints F1 over the hits of all the outcomes together. The mean is of kick, snare and hi-hat. */
export function printScores(title: string, outcomes: Outcome[]): { onsets: number; mean: number } {
  const score = (of: DrumLabel | 'onsets'): number =>
    f1(outcomes.map(({ found, expected }) => tallyHits(found, expected, of)));
  const main = MAIN_LABELS.map(score).filter((value) => !Number.isNaN(value));
  const scores = { onsets: score('onsets'), mean: main.reduce((sum, value) => sum + value, 0) / main.length };
  const cells = [scores.onsets, scores.mean, ...DRUM_LABELS.map(score)].map((value) =>
    (Number.isNaN(value) ? '-' : value.toFixed(3)).padStart(8),
  );
  console.log(title.padEnd(20) + cells.join(''));
  return scores;
}
