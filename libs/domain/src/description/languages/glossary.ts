// Turns a text into the meanings of its words, by one language's data.
import { LEXICON } from '../lexicon.ts';
import { LOOKALIKES } from '../lookalikes.ts';
import { isNamedSound, type Meaning, phrasesOf, type Role, type Token, tokenOf } from '../meaning.ts';
import { isEnglishWord, unaccented, type Vocabulary } from '../vocabulary.ts';
import type { Language } from './language.ts';

/** A word, a mark, or one character of a script that is written without spaces. */
const UNIT =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー]|[\p{Script=Latin}\p{Script=Cyrillic}\d]+|[\p{L}\p{N},()—、・。.;!?]/gu;
const UNSPACED = /^[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u;
const SHORTEST_CORRECTED_WORD = 6;
const LONGEST_BORROWED_NAME = 6;

const COMPOUND_ROLES: Record<string, Meaning | undefined> = {
  song: { role: 'generic', nuance: 'song' },
  spoken: { role: 'generic', nuance: 'spoken' },
  denoise: { role: 'clean', nuance: 'spoken' },
  split: { role: 'extract', nuance: 'apart' },
  separately: { role: 'filler', nuance: 'apart' },
};

/** English that turns up in every language, and that `normalise` puts in place of signs. */
const BORROWED = new Map<string, Role>([
  ['and', 'and'],
  ['minus', 'unclear'],
  ...phrasesOf('please, pls, plz, thanks, mp3, wav').map((word) => [word, 'filler'] as const),
]);

/** `quit(a|ar)` gives `quita` and `quitar`. */
function expand(pattern: string): string[] {
  const innermost = /\(([^()]*)\)/.exec(pattern);
  if (!innermost) return [pattern];
  const [before, after] = [pattern.slice(0, innermost.index), pattern.slice(innermost.index + innermost[0].length)];
  return [...new Set((innermost[1] ?? '').split('|').flatMap((choice) => expand(before + choice + after)))];
}

/** The word with two neighbours swapped, or with a letter doubled or undoubled. */
function slipsOf(word: string): Set<string> {
  const slips = new Set<string>();
  for (let at = 0; at < word.length; at++) {
    const [before, letter, next, after] = [word.slice(0, at), word.charAt(at), word.charAt(at + 1), word.slice(at + 2)];
    slips.add(before + (letter === next ? letter : next + letter) + after).add(before + letter + letter + next + after);
  }
  return slips;
}

interface Found {
  phrase: string;
  end: number;
  meanings: Meaning[];
  isOwn: boolean;
}

export interface Glossed {
  tokens: Token[];
  /** The tokens that are this language's own, and could not be English. */
  own: Token[];
}

export class Glossary {
  /** A string is the English name of a sound. */
  readonly #entries = new Map<string, Meaning | string>();
  readonly #beginnings = new Set<string>();
  readonly #longWords = new Set<string>();
  readonly #characters: ReadonlyMap<string, string>;
  readonly #alsoEnglish: ReadonlySet<string>;

  constructor(readonly language: Language) {
    const pairs = language.characters?.split(/\s+/) ?? [];
    this.#characters = new Map(pairs.map((pair) => [pair.charAt(0), pair.charAt(1)]));
    this.#alsoEnglish = new Set(phrasesOf(language.alsoEnglish ?? ''));
    for (const [role, phrases] of Object.entries(language.words)) {
      this.#learn(phrases, COMPOUND_ROLES[role] ?? { role: role as Role });
    }
    for (const [name, phrases] of Object.entries(language.sounds)) this.#learn(phrases, name.replace('-', ' '));
  }

  #learn(phrases: string, entry: Meaning | string): void {
    const spellings = phrasesOf(this.language.spellings ?? '').map((pair) => pair.split(' '));
    const respelled = spellings.reduce((text, [from, to]) => (from && to ? text.replaceAll(from, to) : text), phrases);
    const patterns = new Set(phrasesOf(this.#fold(`${phrases}, ${respelled}`)));
    for (const phrase of [...patterns].flatMap(expand)) {
      let beginning = '';
      for (const unit of phrase.match(UNIT) ?? []) {
        this.#beginnings.add(beginning);
        beginning += beginning === '' ? unit : ` ${unit}`;
        if (unit.length >= SHORTEST_CORRECTED_WORD) this.#longWords.add(unit);
      }
      this.#entries.set(beginning, entry);
    }
  }

  #fold(text: string): string {
    const plain = unaccented(text.replaceAll("'", ' ')).replaceAll('ß', 'ss');
    return this.#characters.size > 0 ? plain.replace(/./gu, (char) => this.#characters.get(char) ?? char) : plain;
  }

  /** Mends swapped and doubled letters only. Any other slip could be a real word, and there is no list of those. */
  #corrected(word: string): string {
    if (word.length < SHORTEST_CORRECTED_WORD || isEnglishWord(word) || this.#longWords.has(word)) return word;
    const near = [...slipsOf(word)].filter((candidate) => this.#longWords.has(candidate));
    return new Set(near.map((candidate) => this.#entries.get(candidate))).size === 1 ? (near[0] ?? word) : word;
  }

  /** The longest phrase that begins there. English names of sounds count, unless its own are as long. */
  #phraseAt(units: string[], start: number, vocabulary: Vocabulary): Found {
    let phrase = units[start] ?? '';
    let found: Found = { phrase, end: start + 1, meanings: [markOrUnknown(phrase)], isOwn: false };
    // A manifest's words may be in any script.
    const joint = UNSPACED.test(phrase) ? '' : ' ';
    let name = phrase;
    for (let end = start + 1; ; end++) {
      const entry = this.#entries.get(phrase);
      const meanings = vocabulary.meaningsOf(typeof entry === 'string' ? entry : name);
      if (entry !== undefined) {
        found = {
          phrase,
          end,
          meanings: typeof entry === 'string' ? (meanings ?? []) : [entry],
          isOwn: !this.#isEnglish(phrase),
        };
      } else if (meanings && isNamedSound(meanings[0])) {
        found = { phrase, end, meanings, isOwn: false };
      }
      const next = units[end];
      const mayBeName =
        end - start < LONGEST_BORROWED_NAME && (joint === '' || vocabulary.hasWord(units[end - 1] ?? ''));
      if (next === undefined || !(mayBeName || this.#beginnings.has(phrase))) return found;
      phrase += ` ${next}`;
      name += joint + next;
    }
  }

  #isEnglish(phrase: string): boolean {
    return isEnglishWord(phrase) || LEXICON.has(phrase) || LOOKALIKES.has(phrase) || this.#alsoEnglish.has(phrase);
  }

  gloss(normalised: string, vocabulary: Vocabulary): Glossed {
    const units = (this.#fold(normalised).match(UNIT) ?? []).map((unit) => this.#corrected(unit));
    const glossed: Glossed = { tokens: [], own: [] };
    for (let start = 0; start < units.length;) {
      const { phrase, end, meanings, isOwn } = this.#phraseAt(units, start, vocabulary);
      const tokens = meanings.map((meaning) => tokenOf(meaning, { phrase, start, end }));
      glossed.tokens.push(...tokens);
      if (isOwn) glossed.own.push(...tokens);
      start = end;
    }
    return glossed;
  }
}

function markOrUnknown(unit: string): Meaning {
  if (/^[,()—、]$/.test(unit)) return { role: 'comma' };
  if (/^[.;!?。]$/.test(unit)) return { role: 'stop' };
  if (/^\d{1,3}$/.test(unit)) return { role: 'time' };
  return { role: BORROWED.get(unit) ?? 'unknown' };
}
