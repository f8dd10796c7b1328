import type { Role } from '../meaning.ts';

/**
 * Phrases separated by commas. Brackets list endings or choices: `quit(a|ar)`, `(la |)voz`. Case and accents are not
 * compared, and the longest phrase wins.
 */
export type Phrases = string;

/**
 * The clauses that a language allows, by what they ask for X. Anything that is not a row of them is refused.
 *
 * A frame is a row of roles, where `a|b` is either and `a?` may be missing, and of these:
 * - `X`: a sound or a list of sounds
 * - `V`: a finished version that is wanted, such as "karaoke"
 * - `P`: a sound that X is part of; `Y`: the same, or the music
 * - `Z`: a sound that X is to be parted from
 * - `end`: nothing follows
 */
export interface Frames {
  /** "I want X" */
  wanted?: string[];
  /** "only X" */
  only?: string[];
  /** "keep X" */
  kept?: string[];
  /** "don't remove X", which asks for nothing by itself */
  spared?: string[];
  removed?: string[];
  /** "not X": the opposite of the clause before */
  contrary?: string[];
  /** "except X", after "everything" or "nothing" */
  excepted?: string[];
  /** "clean up X", which removes the noise */
  cleaned?: string[];
}

export interface Language {
  name: string;
  script: RegExp;
  /** Pairs of spellings, each read as its second: `ä ae, ö oe` lets "ä" be typed as "ae". */
  spellings?: string;
  /** Pairs of characters of two scripts. The first of each is read as the second. */
  characters?: string;
  /** Its words that are English too, and so do not show that a text is in this language. */
  alsoEnglish?: string;
  /** `song` and `spoken` are nouns for the recording, `denoise` needs no object, and `split` parts several sounds. */
  words: Partial<Record<Role | 'song' | 'spoken' | 'denoise' | 'split' | 'separately', Phrases>>;
  /** By an English name of the sound. Every language may use the English names too. */
  sounds: Record<string, Phrases>;
  frames: Frames[];
}

/** The verb comes before its object, as in English. */
export const VERB_FIRST: Frames = {
  wanted: ['wish wish? X', 'wish? X from Y', 'wish? make V', 'wish? make V from Y'],
  only: [
    'wish? wish|keep|extract|make? only wish|keep|extract? X',
    'wish? wish|keep|extract? only wish|keep|extract? X from Y',
    'wish? extract X',
    'wish? extract X from Y|Z',
    'wish|keep? X alone',
    'not wish|keep nothing? except X',
  ],
  kept: ['wish? keep X'],
  spared: ['not wish? remove X', 'without remove X', 'spare X', 'with X'],
  removed: [
    'only? wish? only? remove only? X',
    'wish? remove only? X from Y',
    'wish? wish|keep|make? only? without X',
    'not wish|keep wish? X',
  ],
  contrary: ['not X'],
  excepted: ['except X'],
  cleaned: ['wish? clean', 'wish? clean X'],
};
