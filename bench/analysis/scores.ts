import { PITCH_NAMES } from '#testing/synthetic-music';

const TEMPO_TOLERANCE = 0.04;

export function tempoMatches(found: number | null, label: number, factors = [1]): boolean {
  return found !== null && factors.some((factor) => Math.abs(found / (label * factor) - 1) <= TEMPO_TOLERANCE);
}

export const METRICAL_FACTORS = [1, 2, 3, 1 / 2, 1 / 3];

function parseKey(key: string): { tonic: number; mode: string } {
  const [name = '', mode = ''] = key.split(' ');
  return { tonic: PITCH_NAMES.indexOf(name), mode };
}

export function transposeKey(key: string, semitones: number): string {
  const { tonic, mode } = parseKey(key);
  return `${PITCH_NAMES[(tonic + semitones + 12) % 12]!} ${mode}`;
}

/** MIREX's weights: 1 for the key, 0.5 for the fifth above it, 0.3 for its relative and 0.2 for its parallel. */
export function keyScore(found: string | null, label: string): number {
  if (found === null) return 0;
  const [estimate, truth] = [parseKey(found), parseKey(label)];
  const interval = (estimate.tonic - truth.tonic + 12) % 12;
  if (estimate.mode === truth.mode) return interval === 0 ? 1 : interval === 7 ? 0.5 : 0;
  if (interval === (truth.mode === 'major' ? 9 : 3)) return 0.3;
  return interval === 0 ? 0.2 : 0;
}
