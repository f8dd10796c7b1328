import type { StemWords } from '../models/own-stems.ts';
import type { StemName } from '../models/stems.ts';
import { LEXICON } from './lexicon.ts';
import type { Meaning } from './meaning.ts';

const longestOf = (phrases: Iterable<string>): number =>
  Math.max(0, ...[...phrases].map((phrase) => phrase.split(' ').length));

const wordsOf = (phrases: Iterable<string>): Set<string> =>
  new Set([...phrases].flatMap((phrase) => phrase.split(' ')));

const ENGLISH_WORDS = wordsOf(LEXICON.keys());
const LONGEST_ENGLISH_PHRASE = longestOf(LEXICON.keys());

export const isEnglishWord = (word: string): boolean => ENGLISH_WORDS.has(word);

/** Without accents and apostrophes. The marks of kana stay, since they make other words. */
export const unaccented = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/[\u0300-\u036f']/g, '')
    .normalize('NFC');

const phraseOf = (typed: string): string =>
  unaccented(typed.normalize('NFKC').toLowerCase())
    .match(/[\p{L}\p{N}\p{M}]+/gu)
    ?.join(' ') ?? '';

/** English, with the stems that the installed models add to it. */
export class Vocabulary {
  readonly longestPhrase: number;
  readonly #stems: ReadonlyMap<StemName, StemWords>;
  readonly #byPhrase = new Map<string, Meaning>();
  readonly #byFurtherSound = new Map<string, Meaning>();
  readonly #words: ReadonlySet<string>;

  constructor(stems: readonly StemWords[]) {
    this.#stems = new Map(stems.map((entry) => [entry.stem, entry]));
    // A stem's own name comes before any word that another stem has claimed.
    for (const entry of stems) this.#learn(entry, entry.stem);
    for (const entry of stems) for (const word of entry.words) this.#learn(entry, word);
    for (const [phrase, meaning] of [...this.#byPhrase]) {
      const other = phrase.endsWith('s') ? phrase.slice(0, -1) : `${phrase}s`;
      if (phrase.length > 4 && !LEXICON.has(other) && !this.#byPhrase.has(other)) this.#byPhrase.set(other, meaning);
    }
    this.#words = wordsOf(this.#byPhrase.keys());
    this.longestPhrase = Math.max(LONGEST_ENGLISH_PHRASE, longestOf(this.#byPhrase.keys()));
  }

  #learn({ stem, partOf }: StemWords, word: string): void {
    const phrase = phraseOf(word);
    const [known] = LEXICON.get(phrase) ?? [];
    // "No reverb" must not come to name a stem, or "no reverb or drums" would keep the drums.
    const [lead] = LEXICON.get(phrase.split(' ')[0] ?? '') ?? [];
    if (lead?.role === 'remove' || lead?.role === 'not' || this.#byPhrase.has(phrase)) return;
    // Nor can a manifest take the grammar's words, or the names of the standard stems.
    if (known && (known.sound === phrase || !['sound', 'unknown', 'generic'].includes(known.role))) return;
    const further = known?.further;
    const meaning: Meaning = { role: 'sound', sound: stem, partOf, further };
    this.#byPhrase.set(phrase, meaning);
    if (further !== undefined && !this.#byFurtherSound.has(further)) this.#byFurtherSound.set(further, meaning);
  }

  /** Whether a stem goes by a word that otherwise names a standard one, such as "music". */
  get takesStandardWords(): boolean {
    return [...this.#byPhrase.keys()].some((phrase) => LEXICON.get(phrase)?.[0]?.role === 'sound');
  }

  meaningsOf(phrase: string): Meaning[] | undefined {
    const own = this.#byPhrase.get(phrase);
    if (own) return [own];
    return LEXICON.get(phrase)?.map((meaning) => this.#byFurtherSound.get(meaning.further ?? '') ?? meaning);
  }

  hasWord(word: string): boolean {
    return isEnglishWord(word) || this.#words.has(word);
  }

  /** The stem, the one that it is split from, and so on up. */
  lineOf(stem: StemName): StemName[] {
    const line = [stem];
    for (let up = this.#stems.get(stem)?.partOf; up && !line.includes(up); up = this.#stems.get(up)?.partOf)
      line.push(up);
    return line;
  }

  /** The stems that its model makes, itself among them. Empty for a standard stem. */
  divisionOf(stem: StemName): StemName[] {
    return this.#stems.get(stem)?.division ?? [];
  }
}
