import type { StemName } from '../models/stems.ts';

/** The standard sounds that a description can name, in the order in which they are reported. */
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

/** What the words touch on, for offering other things that can be done. */
export interface Leaning {
  /** The nearest first. */
  sounds: StemName[];
  /** Absent if the words do not show it. */
  action?: DescriptionAction;
  /** The words ask for several stems, each by itself. */
  apart?: boolean;
}

/** Says where the result may not be what the words led their writer to expect. */
export interface Note {
  text: string;
  /** What may have been meant instead. */
  leaning?: Leaning;
}

/** What a description's words ask for. */
export type Understanding =
  /** `sounds` is never empty and has no repeats. `speech` and `noise` never come with another sound. */
  | { kind: 'sounds'; action: DescriptionAction; sounds: StemName[]; note?: Note }
  /** A sound that only a text-queried model can isolate, such as `dog barking`. */
  | { kind: 'query'; action: DescriptionAction; query: string; leaning: Leaning }
  /** Empty, contradictory or unclear. `reason` is a sentence for the user. */
  | { kind: 'refused'; reason: string; leaning: Leaning };
