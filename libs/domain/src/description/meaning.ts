import type { StemName } from '../models/stems.ts';

/** What a word or phrase does in a description. */
export type Role =
  | 'sound'
  /** "everything", and "everything else". */
  | 'all'
  | 'nothing'
  | 'rest'
  /** Asks for the sound alone: "isolate". */
  | 'extract'
  /** Asks for the sound alone, unless a particle follows: "I want the drums (out)". */
  | 'wish'
  /** Asks that the sound stay, perhaps among others: "keep". */
  | 'spare'
  /** Stands after a sound that is to stay: "the bass stays". */
  | 'spared'
  | 'remove'
  /** Stands after its sound: "vocals removed". */
  | 'removed'
  | 'particle'
  | 'not'
  | 'only'
  | 'except'
  | 'from'
  | 'and'
  | 'or'
  | 'comma'
  | 'stop'
  /** Begins a statement of its own without punctuation. */
  | 'break'
  /** Begins a reason, which changes nothing: "so I can sing along". */
  | 'purpose'
  /** Ends a reason, where the language puts it first. */
  | 'reason'
  /** Begins a sentence about the writer: "I'm a DJ". */
  | 'aside'
  /** Removes the noise, if the recording is one of speech: "clean up". */
  | 'clean'
  | 'level'
  | 'time'
  | 'article'
  /** A noun that names no sound: "track". */
  | 'generic'
  | 'filler'
  /** Padding in a request, but with no verb beside it the words only report: "there is noise". */
  | 'statement'
  /** Could be read either way, so the whole description is refused. */
  | 'unclear'
  /** Only the frames of the other languages tell these from the roles above. */
  | ('without' | 'with' | 'but' | 'keep' | 'make' | 'take' | 'alone' | 'also' | 'nor' | 'outside' | 'within')
  | 'unknown';

/** How a word can mean something else. */
export type Nuance =
  /** Names a finished version, so a list's verb does not reach it: "no drums, karaoke". */
  | 'version'
  /** Can be the whole song: "the music without drums". */
  | 'whole'
  /** Speech, when it is set against noise. */
  | 'voice'
  /** Everything else, when it is set against another sound. */
  | 'remainder'
  /** The drums to a drummer, and all the music to a rapper. */
  | 'beat'
  /** The band, or the backing singers. */
  | 'backing'
  /** Shows that the recording is music. */
  | 'song'
  /** Shows that the recording is speech. */
  | 'spoken'
  /** Asks for each sound by itself: "split", "separately". */
  | 'apart';

export interface Meaning {
  role: Role;
  sound?: StemName;
  nuance?: Nuance;
  /** The sound that this one is split from. */
  partOf?: StemName;
  /** Which of the further sounds it names, whether or not a model has it. */
  further?: string;
}

export interface Token extends Meaning {
  /** In lower case, with its spelling corrected. */
  phrase: string;
  /** Where it stands in the normalised text. */
  start: number;
  end: number;
  /** It was typed with an apostrophe: "the drum's bass". */
  owns?: boolean;
}

/** Every token gets every field in one order. Tokens of many shapes made reading several times slower. */
export function tokenOf({ role, sound, nuance, partOf, further }: Meaning, word: Omit<Token, keyof Meaning>): Token {
  return {
    role,
    sound,
    nuance,
    partOf,
    further,
    phrase: word.phrase,
    start: word.start,
    end: word.end,
    owns: word.owns,
  };
}

export const isPadding = ({ role }: Meaning): boolean =>
  role === 'article' || role === 'generic' || role === 'filler' || role === 'statement';

/** A sound by name, with or without a model for it. */
export const isNamedSound = (meaning: Meaning | undefined): boolean =>
  meaning?.role === 'sound' || meaning?.further !== undefined;

/** Splits a list of phrases at its commas. */
export const phrasesOf = (list: string): string[] => list.split(/,\s*/);
