import { globSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { testDataPath } from '#testing/test-data';

export interface Clip {
  path: string;
  bpm: number;
  key: string | null;
}

const lines = (path: string): string[] => readFileSync(path, 'utf8').trim().split(/\r?\n/).slice(1);

/** The clips in the data folder whose source states a tempo. */
export function tempoClips(): Clip[] {
  return lines(testDataPath('sources.csv')).flatMap((line) => {
    const [, file, bpm] = /^(tempo-key\/[^,]+),.*?([\d.]+) BPM/.exec(line) ?? [];
    return file ? [{ path: testDataPath(file), bpm: Number(bpm), key: null }] : [];
  });
}

/** The labelled GTZAN clips, found at any depth in `folder`. */
export function gtzanClips(folder: string): Clip[] {
  const paths = new Map(globSync('**/*.wav', { cwd: folder }).map((path) => [basename(path), join(folder, path)]));
  return lines(testDataPath('tempo-key/gtzan-tuning-labels.csv')).map((line) => {
    const [file = '', bpm, key = ''] = line.split(',');
    const path = paths.get(file);
    if (!path) throw new Error(`${file} is not in ${folder}.`);
    return { path, bpm: Number(bpm), key: key === '' ? null : key };
  });
}
