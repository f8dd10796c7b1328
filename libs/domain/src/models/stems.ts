import { z } from 'zod';

/**
 * The standard stems, which mean the same whatever is installed. A manifest can name others. `target` and `residual` are
 * what a description delivers. `noise` is everything but the speech.
 */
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

export type StandardStem = (typeof STEM_NAMES)[number];

/** A name that `stemNameSchema` accepts. */
export type StemName = string;

export const isStandardStem = (name: string): name is StandardStem => STEM_NAMES.some((stem) => stem === name);

const RESERVED_NAMES = [
  // The input, and what lies beside the stems in folders, buckets and lists of tracks.
  /^(original|mix|mixture|input|previews?|stems?)$/,
  // The roles of a model's other files.
  /^(none|text_encoder|tokenizer)$/,
  // Every object has it, and stems are keys of objects.
  /^constructor$/,
  // Windows has devices of these names in every folder, whatever the extension.
  /^(con|prn|aux|nul|com\d|lpt\d)$/,
];

/** A stem's name becomes a file name, an object key, a JSON key and a label, and is safe as each without escaping. */
export const stemNameSchema = z
  .string()
  .max(32)
  .regex(/^[a-z][a-z0-9]*(_[a-z0-9]+)*$/, 'Name a stem in a-z and 0-9, from a letter on, with "_" between words')
  .refine((name) => !RESERVED_NAMES.some((reserved) => reserved.test(name)), 'That name is reserved');

/** Pairs that make up the whole input, so that a model of either one gives both. */
export const COMPLEMENTS: Partial<Record<StemName, StemName>> = {
  vocals: 'instrumental',
  instrumental: 'vocals',
  speech: 'noise',
  noise: 'speech',
};
