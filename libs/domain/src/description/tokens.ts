import { LEXICON, LONGEST_PHRASE_WORDS, type Meaning, type Role } from './lexicon.ts';
import { correctSpelling } from './spelling.ts';

export interface Token extends Meaning {
  /** In lower case, with its spelling corrected. */
  phrase: string;
  /** Where it stands in the normalised text. */
  start: number;
  end: number;
  /** It was typed with an apostrophe: "the drum's bass". */
  owns?: boolean;
}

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

function wordsOf(text: string): Word[] {
  return [...text.matchAll(WORD_OR_MARK)].flatMap(({ 0: typed, index: start }) => {
    const bare = typed.normalize('NFD').replace(/[\p{M}']/gu, '');
    return correctSpelling(bare).map((phrase) => ({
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
function firstPhrase(words: Word[]): { phrase: string; length: number } {
  for (let length = Math.min(words.length, LONGEST_PHRASE_WORDS + 1); length > 1; length--) {
    const span = words.slice(0, length);
    const withoutArticles = span.filter((word, index) => index === 0 || index === length - 1 || !isArticle(word));
    const phrase = [span, withoutArticles]
      .map((choice) => choice.map((word) => word.phrase).join(' '))
      .find((candidate) => LEXICON.has(candidate));
    if (phrase) return { phrase, length };
  }
  return { phrase: words[0]?.phrase ?? '', length: 1 };
}

export const isPadding = ({ role }: Meaning): boolean => ['article', 'generic', 'filler', 'statement'].includes(role);

const isName = (token: Meaning | undefined): boolean => token?.role === 'sound' || token?.role === 'unknown';

/** "karaoke" and "acapella" mean the same wherever they stand. */
const isPlainSound = (token: Meaning | undefined): boolean => token?.role === 'sound' && token.nuance !== 'version';

/** Small words and signs that are mostly padding, in the places where they could turn the meaning round. */
function isUnclear({ phrase, role }: Token, previous: Token | undefined, following: Token[]): boolean {
  const words = following.filter((token) => !isPadding(token));
  if (PREPOSITIONS.has(phrase)) return !isName(previous) && isPlainSound(words.find((word) => word.role !== 'only'));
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

export function tokensOf(normalised: string): Token[] {
  const words = wordsOf(normalised);
  const tokens: Token[] = [];
  while (words.length > 0) {
    const { phrase, length } = firstPhrase(words);
    const taken = words.splice(0, length);
    const place = { phrase, start: taken[0]?.start ?? 0, end: taken.at(-1)?.end ?? 0, owns: taken.at(-1)?.owns };
    tokens.push(...(LEXICON.get(phrase) ?? markOrUnknown(phrase)).map((meaning) => ({ ...meaning, ...place })));
  }
  return withoutPurpose(tokens).map((token, index, all) => ({
    ...token,
    role: roleInContext(token, all[index - 1], all.slice(index + 1)),
  }));
}

/** Drops "so I can sing along", unless the reason could change what is asked: "a backing track so I can play bass". */
function withoutPurpose(tokens: Token[]): Token[] {
  const start = tokens.findIndex(({ role }) => role === 'purpose');
  if (start < 0) return tokens;
  const stop = tokens.findIndex(({ role }, index) => index > start && role === 'stop');
  const [request, reason] = [tokens.slice(0, start), tokens.slice(start, stop < 0 ? undefined : stop)];
  const has = (part: Token[], ...roles: Role[]): boolean => part.some(({ role }) => roles.includes(role));
  const namesAnotherSound = reason.some(({ sound }) => sound && !request.some((token) => token.sound === sound));
  const matters =
    has(reason, 'remove', 'removed', 'particle', 'except', 'only', 'extract', 'not', 'spare', 'spared') ||
    (namesAnotherSound && !has(request, 'remove', 'removed', 'particle', 'except'));
  const kept = matters ? reason.map((token): Token => ({ ...token, role: 'unknown' })) : [];
  return [...request, ...kept, ...withoutPurpose(tokens.slice(start + reason.length))];
}
