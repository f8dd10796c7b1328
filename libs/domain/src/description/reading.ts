import type { Item } from './clauses.ts';
import type { Demand } from './demands.ts';
import { isNoise } from './further-sounds.ts';
import type { Meaning, Token } from './meaning.ts';
import { refuse, refuseAsUnclear } from './refusal.ts';

/** What a language's grammar makes of a text. From here on the language no longer matters. */
export interface Reading {
  demands: Demand[];
  request: Token[];
  /** The reasons and remarks, which can still show what kind of recording it is. */
  asides: Token[];
  /** The English words for a row of items. */
  quote: (items: Item[]) => string;
}

export const showsSpeech = ({ sound, nuance }: Meaning): boolean => sound === 'speech' || nuance === 'spoken';

export function assertAsksForSeparation(tokens: Token[]): void {
  const has = (role: Token['role']): boolean => tokens.some((token) => token.role === role);
  if (has('level')) refuse('A sound is kept or removed whole. To change its level, separate it and mix the stems.');
  if (has('time')) refuse('A description applies to the whole recording, not to a part of its length.');
  if (has('unclear')) refuseAsUnclear();
}

/** The noise model would ruin a song, so "clean up" needs a sign that this is none. */
export function assertCleansSpeech(tokens: Token[]): void {
  if (!tokens.some((token) => showsSpeech(token) || isNoise(token))) {
    refuse('It is not clear what to clean away. Noise can be removed from speech, but not from music.');
  }
}
