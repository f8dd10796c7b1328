import { LEXICON } from './lexicon.ts';
import { isNamedSound, isPadding, type Meaning, type Role, type Token, tokenOf } from './meaning.ts';
import { correctSpelling } from './spelling.ts';
import { unaccented, type Vocabulary } from './vocabulary.ts';

type Word = Omit<Token, keyof Meaning>;

const SIGNS: [RegExp, string][] = [
  [/\bw\/o(?:ut)?\b/g, ' without '],
  [/\bw\//g, ' with '],
  [/(?<=^|[\s,(])[-−](?=\p{L})/gu, ' minus '],
  [/[🚫❌⛔🔇✗✘✖❎🙅👎🗑]|(?<=^|\s)!(?=\p{L})/gu, ' no '],
  [/[✅✔✓☑]/gu, ' stays '],
  [/!=|≠/g, ' not '],
  [/[&+/]/g, ' and '],
  [/%/g, ' percent '],
  [/\s[-–—−]+\s/g, ' — '],
  [/[\r\n]+/g, '; '],
];
const WORD_OR_MARK = /[\p{L}\p{N}][\p{L}\p{N}\p{M}']*|[,()—]|[.;!?]+/gu;

/** Verbs that are also nouns: "a bass drop", "the guitar solo". */
const NOUN_LIKE_VERBS = new Set('drop cut solo strip mute silence split take turn sample filter block'.split(' '));
/** Verbs only before a known sound. Elsewhere they are part of a name: "a rescue helicopter", "cutting wood". */
const LOOSE_VERBS = new Set(
  'bin chuck toss trash loose zap scrub cutting killing dropping bounce snag rescue recover pulling grabbing'.split(
    ' ',
  ),
);
/** Before a sound they ask for something else than that sound: "cut to the drums", "a version for singers". */
const PREPOSITIONS = new Set(['for', 'to', 'into', 'on', 'in']);
/** After a sound they say that it stays: "drums on, vocals off". */
const APPROVALS = new Set(['on', 'in', 'ok', 'okay']);

export function normalise(text: string): string {
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[‘’ʼ`]/g, "'")
    .replace(/\p{Cf}/gu, '');
  return SIGNS.reduce((result, [sign, words]) => result.replace(sign, words), plain)
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim();
}

function wordsOf(text: string, vocabulary: Vocabulary): Word[] {
  return [...text.matchAll(WORD_OR_MARK)].flatMap(({ 0: typed, index: start }) => {
    const bare = unaccented(typed);
    return (vocabulary.hasWord(bare) ? [bare] : correctSpelling(bare)).map((phrase) => ({
      phrase,
      start,
      end: start + typed.length,
      owns: typed.includes("'"),
    }));
  });
}

const isArticle = ({ phrase }: Word): boolean => LEXICON.get(phrase)?.[0]?.role === 'article';

function markOrUnknown(phrase: string): Meaning[] {
  if (/^[,()—]$/.test(phrase)) return [{ role: 'comma' }];
  return [{ role: /^[.;!?]+$/.test(phrase) ? 'stop' : 'unknown' }];
}

/** The longest phrase that begins with the first word, and how many words it takes. */
function firstPhrase(words: Word[], vocabulary: Vocabulary): { phrase: string; length: number } {
  // No phrase reaches past a strange word or a mark.
  const strange = words.slice(0, vocabulary.longestPhrase + 1).findIndex(({ phrase }) => !vocabulary.hasWord(phrase));
  const reach = strange < 0 ? Math.min(words.length, vocabulary.longestPhrase + 1) : strange;
  for (let length = reach; length > 1; length--) {
    const span = words.slice(0, length);
    const withoutArticles = span.filter((word, index) => index === 0 || index === length - 1 || !isArticle(word));
    const phrase = [span, withoutArticles]
      .map((choice) => choice.map((word) => word.phrase).join(' '))
      .find((candidate) => vocabulary.meaningsOf(candidate));
    if (phrase) return { phrase, length };
  }
  return { phrase: words[0]?.phrase ?? '', length: 1 };
}

const isName = (token: Meaning | undefined): boolean => token?.role === 'sound' || token?.role === 'unknown';

/** "karaoke" and "acapella" mean the same wherever they stand. */
const isPlainSound = (token: Meaning | undefined): boolean => token?.role === 'sound' && token.nuance !== 'version';

/** Small words and signs that are mostly padding, in the places where they could turn the meaning round. */
function isUnclear({ phrase, role }: Token, previous: Token | undefined, following: Token[]): boolean {
  const words = following.filter((token) => !isPadding(token));
  if (PREPOSITIONS.has(phrase)) return !isName(previous) && isPlainSound(words.find((word) => word.role !== 'only'));
  // "kick out the vocals", "beat out the drums"
  if (role === 'sound' && /^(kick|beat)$/.test(phrase) && following[0]?.role === 'particle') return isName(words[1]);
  if (!isPlainSound(words[0])) return false;
  // In "the mix - drums" it is a minus, and in "one wish - drums" a pause.
  if (phrase === '—') return previous !== undefined && words.every((word) => isName(word) || word.role === 'and');
  // "plus drums", and "tune the vocals", where a noun is used as a verb.
  return !previous && (role === 'and' || (role === 'generic' && following[0]?.role === 'article'));
}

/** A word's role can depend on its neighbours. */
function roleInContext(token: Token, previous: Token | undefined, following: Token[]): Role {
  const next = following.find((candidate) => !isPadding(candidate));
  if (isUnclear(token, previous, following)) return 'unclear';
  const endsClause = ['comma', 'stop', 'except', 'and', undefined].includes(following[0]?.role);
  if (APPROVALS.has(token.phrase) && previous?.role === 'sound' && endsClause) return 'spared';
  if (/^parts?$/.test(token.phrase) && following[0]?.phrase === 'of' && next?.role === 'sound') return 'unknown';
  if (LOOSE_VERBS.has(token.phrase) && !isNamedSound(next) && !/^(all|rest|particle)$/.test(next?.role ?? ''))
    return 'unknown';
  // "A play-along without drums" says what it lacks.
  if (/^play ?along$/.test(token.phrase) && next?.role === 'remove') return 'filler';
  // "a clean acapella" is an acapella, "a clean guitar" one guitar among others, and "clean the audio" a request.
  if (/^(clean|studio)$/.test(token.phrase) && following[0]?.nuance === 'version') return 'filler';
  if (token.phrase === 'clean' && /^(the|this|my|our|audio)$/.test(following[0]?.phrase ?? '')) return 'clean';
  // "after the vocals" is a time, unless someone is after them.
  if (token.phrase === 'after' && (previous === undefined || !/^(im|am|are|just|only|really)$/.test(previous.phrase)))
    return 'unknown';
  // The Portuguese for "remove".
  if (token.phrase === 'remover' && !previous) return 'remove';
  // "all the drums"
  if (token.role === 'all' && (isName(next) || next?.role === 'rest')) return 'article';
  if (NOUN_LIKE_VERBS.has(token.phrase) && isName(previous)) {
    const takesObject = token.phrase !== 'solo' && next?.role === 'sound';
    if (!takesObject && next?.role !== 'particle') return 'unknown';
  }
  // "a muted guitar", "free the vocals"
  const described = token.phrase === 'free' ? next : following[0];
  if (token.role === 'removed' && !isName(previous) && isName(described)) return 'unknown';
  // "sounds like a bell", "vocals like adele"
  if (token.phrase === 'like' && (isName(previous) || previous?.role === 'generic')) return 'unknown';
  return token.role;
}

/** "Make a karaoke out of this" removes nothing, and "take the acapella out" may not. */
function roleOfOut({ phrase }: Token, before: Token[], following: Token[]): Role | undefined {
  if (phrase !== 'out') return undefined;
  const clause = before.slice(before.findLastIndex(({ role }) => role === 'comma' || role === 'stop') + 1);
  const verb = clause.findLast(({ role }) => ['wish', 'remove', 'extract', 'spare'].includes(role));
  const isMade = /^(make|making|create|generate|produce)$/.test(verb?.phrase ?? '');
  const isVersion = clause.findLast((token) => !isPadding(token))?.nuance === 'version';
  if (!isMade && (!isVersion || verb?.role === 'extract')) return undefined;
  return following[0]?.phrase === 'of' && verb?.role === 'wish' && verb.phrase !== 'take' ? 'filler' : 'unclear';
}

export interface Tokenised {
  tokens: Token[];
  /** A slip was corrected, which may have been a word of another language. */
  corrected: boolean;
}

/** The words and phrases of an English text, each with the meaning that it has by itself. */
export function tokenise(normalised: string, vocabulary: Vocabulary): Tokenised {
  const words = wordsOf(normalised, vocabulary);
  const corrected = words.some(({ phrase, start, end }) => phrase !== unaccented(normalised.slice(start, end)));
  const tokens: Token[] = [];
  while (words.length > 0) {
    const { phrase, length } = firstPhrase(words, vocabulary);
    const taken = words.splice(0, length);
    const place = { phrase, start: taken[0]?.start ?? 0, end: taken.at(-1)?.end ?? 0, owns: taken.at(-1)?.owns };
    const meanings = vocabulary.meaningsOf(phrase) ?? markOrUnknown(phrase);
    tokens.push(...meanings.map((meaning) => tokenOf(meaning, place)));
  }
  return { tokens, corrected };
}

export function inContext(tokens: Token[]): Token[] {
  return tokens.map((token, index) => {
    const [before, following] = [tokens.slice(0, index), tokens.slice(index + 1)];
    return { ...token, role: roleOfOut(token, before, following) ?? roleInContext(token, before.at(-1), following) };
  });
}
