import type { DrumLabel } from './analysis.ts';

/** The General MIDI notes of each class, in the order in which its clusters take them. */
const NOTES: Record<DrumLabel, readonly [number, ...number[]]> = {
  kick: [36, 35],
  snare: [38, 40],
  hihat: [42, 46, 44],
  tom: [45, 48, 41, 47, 43, 50],
  cymbal: [49, 51, 57, 59, 55, 53, 52],
  other: [37, 39, 54, 56, 70, 75, 76, 69],
};

export function noteCount(label: DrumLabel): number {
  return NOTES[label].length;
}

/** Clusters beyond a class's notes share them, so that a General MIDI player still plays the right drum. */
export function noteFor(label: DrumLabel, position: number): { note: number; variant: number } {
  const notes = NOTES[label];
  return { note: notes[position % notes.length] ?? notes[0], variant: Math.floor(position / notes.length) };
}
