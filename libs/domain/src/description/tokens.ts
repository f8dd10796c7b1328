import { LEXICON, LONGEST_PHRASE_WORDS, type Meaning, type Role } from './lexicon.ts';
import { correctSpelling } from './spelling.ts';

export interface Token extends Meaning {
  /** In lower case, with its spelling corrected. */
  phrase: string;
  /** Where it stands in the normalised text. */
  start: number;
  end: number;
}

type Word = Omit<Token, keyof Meaning>;

const SIGNS: [RegExp, string][] = [
  [/\bw\/o(?:ut)?\b/g, ' without '],
  [/\bw\//g, ' with '],
  [/(?<=^|[\s,(])[-−](?=\p{L})/gu, ' minus '],
  [/[🚫❌⛔🔇✗✘]/gu, ' no '],
  [/[&+/]/g, ' and '],
  [/%/g, ' percent '],
  [/\s[-–—]+\s/g, ', '],
  [/[\r\n]+/g, '; '],
];
const WORD_OR_MARK = /[\p{L}\p{N}][\p{L}\p{N}\p{M}']*|[,()]|[.;!?]+/gu;

/** Verbs that are also nouns: "a bass drop", "the guitar solo". */
const NOUN_LIKE_VERBS = new Set('drop cut solo strip mute silence split take turn play sample filter block'.split(' '));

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
    return correctSpelling(bare).map((phrase) => ({ phrase, start, end: start + typed.length }));
  });
}

const isArticle = ({ phrase }: Word): boolean => LEXICON.get(phrase)?.[0]?.role === 'article';

function markOrUnknown(phrase: string): Meaning[] {
  if (/^[,()]$/.test(phrase)) return [{ role: 'comma' }];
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

export const isPadding = ({ role }: Meaning): boolean => role === 'article' || role === 'generic' || role === 'filler';

const isName = (token: Meaning | undefined): boolean => token?.role === 'sound' || token?.role === 'unknown';

/** A word's role can depend on its neighbours. */
function roleInContext(token: Token, previous: Token | undefined, following: Token[]): Role {
  const next = following.find((candidate) => !isPadding(candidate));
  // "all the drums"
  if (token.role === 'all' && (isName(next) || next?.role === 'rest')) return 'article';
  if (NOUN_LIKE_VERBS.has(token.phrase) && isName(previous)) {
    const takesObject = token.phrase !== 'solo' && next?.role === 'sound';
    if (!takesObject && next?.role !== 'particle') return 'unknown';
  }
  // "a muted guitar"
  if (token.role === 'removed' && !isName(previous) && isName(following[0])) return 'unknown';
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
    const place = { phrase, start: taken[0]?.start ?? 0, end: taken.at(-1)?.end ?? 0 };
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
    has(reason, 'remove', 'removed', 'particle', 'except', 'only', 'extract', 'not', 'spare') ||
    (namesAnotherSound && !has(request, 'remove', 'removed', 'particle', 'except'));
  const kept = matters ? reason.map((token): Token => ({ ...token, role: 'unknown' })) : [];
  return [...request, ...kept, ...withoutPurpose(tokens.slice(start + reason.length))];
}
