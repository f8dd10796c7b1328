/** The sounds that a description can name without a text-queried model, in the order in which they are reported. */
export const KNOWN_SOUNDS = [
  'vocals',
  'drums',
  'bass',
  'guitar',
  'piano',
  'other',
  'instrumental',
  'speech',
  'noise',
] as const;

export const MAX_DESCRIPTION_LENGTH = 200;

export type KnownSound = (typeof KNOWN_SOUNDS)[number];

/**
 * `target` always holds what the user asked to hear. For `keep` that is the named sounds; for `remove` it is the input
 * without them, and the named sounds are the `residual`.
 */
export type DescriptionAction = 'keep' | 'remove';

/** What a description's words ask for, whatever is installed. */
export type Understanding =
  /** `sounds` is never empty and has no repeats. `speech` and `noise` never come with another sound. */
  | { kind: 'sounds'; action: DescriptionAction; sounds: KnownSound[] }
  /** A sound that only a text-queried model can isolate, such as `dog barking`. */
  | { kind: 'query'; action: DescriptionAction; query: string }
  /** Empty, contradictory or unclear. `reason` is a sentence for the user. */
  | { kind: 'refused'; reason: string };
