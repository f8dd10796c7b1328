import { partAsides } from '../asides.ts';
import { stemInWords } from '../interpretation.ts';
import { isNamedSound, isPadding, type Role, type Token } from '../meaning.ts';
import { assertAsksForSeparation, assertCleansSpeech, type Reading } from '../reading.ts';
import { refuse, refuseAsUnclear } from '../refusal.ts';
import type { Vocabulary } from '../vocabulary.ts';
import { compileFrames, demandsByFrames, type Frame } from './frames.ts';
import { Glossary, type Glossed } from './glossary.ts';
import { LANGUAGES } from './index.ts';
import type { Language } from './language.ts';

export interface Candidate extends Glossed {
  language: Language;
  frames: Frame[];
}

interface Tools {
  glossary: Glossary;
  frames: Frame[];
}

const MARKS: Role[] = ['comma', 'stop'];
const OPENING: Role[] = ['wish', 'make', 'remove', 'keep', 'extract', ...MARKS];

/** Built on first use, so that a program that reads only English pays for none. */
const prepared = new Map<Language, Tools>();

function toolsFor(language: Language): Tools {
  const tools = prepared.get(language) ?? { glossary: new Glossary(language), frames: compileFrames(language.frames) };
  prepared.set(language, tools);
  return tools;
}

/** For a server, whose first request in another language would otherwise hold up the rest. */
export function prepareLanguages(): void {
  LANGUAGES.forEach(toolsFor);
}

/** The text by each language that has a word of its own in it. */
export function candidatesFor(normalised: string, vocabulary: Vocabulary): Candidate[] {
  return LANGUAGES.filter(({ script }) => script.test(normalised))
    .map((language) => {
      const { frames, glossary } = toolsFor(language);
      return { language, frames, ...glossary.gloss(normalised, vocabulary) };
    })
    .filter(({ own }) => own.length > 0);
}

/** Drops padding, and the small words that matter only beside a sound: "of the song", "all the drums". */
function essentials(request: Token[]): Token[] {
  const words = request.filter((token) => !isPadding(token));
  const kept = words.flatMap((token, index): Token[] => {
    const [previous, next] = [words[index - 1], words[index + 1]];
    const joinsSounds = isNamedSound(previous) && isNamedSound(next);
    if (token.role === 'from') {
      // The Portuguese "no baixo" is "on the bass", and one who mixes languages means the opposite.
      const beginsClause = [...MARKS, 'but', undefined].includes(request[request.indexOf(token) - 1]?.role);
      return joinsSounds || (beginsClause && isNamedSound(request[request.indexOf(token) + 1])) ? [token] : [];
    }
    // "The same song, but without drums"
    if (token.role === 'but' && !words.slice(0, index).some(isNamedSound)) return [];
    if (token.role === 'also') return joinsSounds ? [{ ...token, role: 'and' }] : [];
    if (token.role === 'nor') {
      if (joinsSounds) return [{ ...token, role: 'and' }];
      return words.slice(0, index).some(({ role }) => role === 'not' || role === 'without')
        ? []
        : [{ ...token, role: 'without' }];
    }
    if (token.role === 'within') return isNamedSound(previous) ? [token] : [];
    if (
      token.role === 'all' &&
      (isNamedSound(next) || next?.role === 'rest' || (next?.role === 'from' && isNamedSound(words[index + 2])))
    )
      return [];
    // "Karaoke instrumental" says one thing twice.
    if (token.nuance === 'version' && previous?.nuance === 'version' && previous.sound === token.sound) return [];
    return MARKS.includes(token.role) && (!previous || MARKS.includes(previous.role)) ? [] : [token];
  });
  const isWord = ({ role }: Token): boolean => !MARKS.includes(role);
  // "Remove, please, the vocals": a mark parts nothing before anything is named.
  const first = kept.findIndex(({ role }) => !OPENING.includes(role));
  return kept.slice(0, kept.findLastIndex(isWord) + 1).filter((token, index) => index >= first || isWord(token));
}

/** Every way to read the text in that language. Refuses if there is none. */
export function readingsOf({ language, frames, tokens }: Candidate): Reading[] {
  const { request, asides } = partAsides(tokens, true);
  assertAsksForSeparation(request);
  if (request.some(({ role, further }) => role === 'aside' || (role === 'unknown' && further === undefined))) {
    refuse(
      `Some of those words are not known in ${language.name}. Name just the sound, and whether to keep or remove it.`,
    );
  }
  if (request.some(({ role }) => role === 'clean')) assertCleansSpeech(tokens);
  const ways = demandsByFrames(essentials(request), frames);
  if (ways.length === 0) refuseAsUnclear();
  return ways.map((demands) => ({
    demands,
    request,
    asides,
    quote: (items) => items.map(({ further, sound }) => further ?? stemInWords(sound ?? 'rest')).join(' and '),
  }));
}
