import { readdirSync, readFileSync } from 'node:fs';
import type { DrumLabel } from '#domain';
import { testDataPath } from '#testing/test-data';
import type { LabelledHit } from './scores.ts';

export interface LabelledRecording {
  name: string;
  path: string;
  hits: LabelledHit[];
}

/** The recordings that the engine was developed on. Any other is held out. */
export const DEVELOPMENT = ['80srock', 'hendrix', 'punk'];

const LABELS: Record<string, DrumLabel> = {
  KD: 'kick',
  SD: 'snare',
  HH: 'hihat',
  TT: 'tom',
  CY: 'cymbal',
  OT: 'other',
};
const SUFFIX = '.class.txt';

/** Each `NAME.wav` with a `NAME.class.txt` of seconds and classes, as MDB Drums has them. */
export function labelledRecordings(): LabelledRecording[] {
  const names = readdirSync(testDataPath('drums'))
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length));
  return names.sort().map((name) => {
    const lines = readFileSync(testDataPath(`drums/${name}${SUFFIX}`), 'utf8')
      .trim()
      .split('\n');
    const hits = lines
      .map((line) => line.trim().split(/\s+/))
      .map(([time, code]) => ({ time: Number(time), label: LABELS[code!]! }));
    return { name, path: testDataPath(`drums/${name}.wav`), hits };
  });
}
