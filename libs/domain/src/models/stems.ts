/** `target` and `residual` are what a description delivers. `noise` is everything but the speech. */
export const STEM_NAMES = [
  'vocals',
  'instrumental',
  'drums',
  'bass',
  'other',
  'guitar',
  'piano',
  'speech',
  'noise',
  'target',
  'residual',
] as const;

export type StemName = (typeof STEM_NAMES)[number];

/** Pairs that make up the whole input, so that a model of either one gives both. */
export const COMPLEMENTS: Partial<Record<StemName, StemName>> = {
  vocals: 'instrumental',
  instrumental: 'vocals',
  speech: 'noise',
  noise: 'speech',
};
