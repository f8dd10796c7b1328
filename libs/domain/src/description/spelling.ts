import { LEXICON } from './lexicon.ts';
import { LOOKALIKES } from './lookalikes.ts';

/** The words that a slip is corrected to. Short ones such as "no" lie too close to too many others. */
const CORRECTABLE_WORDS = (
  'vocals vocal vocalist singer singing voice acapella drums drummer drumless percussion bass bassline guitar ' +
  'piano instrumental instruments accompaniment karaoke backing background music speech dialogue noise denoise ' +
  'everything nothing isolate isolated extract separate remove removed delete eliminate without except minus only ' +
  'just keep mute track version please'
).split(' ');

/** The Spanish for "remove" is one slip from "guitar". */
const FOREIGN_LOOKALIKES = new Set(['quitar']);

const SHORT_WORD_LETTERS = 4;
const LONG_WORD_LETTERS = 10;

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= from.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= to.length; column++) {
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      cells.push(
        Math.min(
          at(row - 1, column) + 1,
          at(row, column - 1) + 1,
          at(row - 1, column - 1) + (from[row - 1] === to[column - 1] ? 0 : 1),
          swapped ? at(row - 2, column - 2) + 1 : Infinity,
        ),
      );
    }
  }
  return at(from.length, to.length);
}

const lettersOf = (word: string): string => [...new Set(word)].sort().join('');

function isSlipOf(typed: string, word: string): boolean {
  const allowed = word.length >= LONG_WORD_LETTERS ? 2 : 1;
  if (Math.abs(typed.length - word.length) > allowed) return false;
  // In a short word, another letter makes another word.
  if (word.length <= SHORT_WORD_LETTERS && lettersOf(typed) !== lettersOf(word)) return false;
  return editDistance(typed, word) <= allowed;
}

/** "novocals" and "bassonly". */
function splitRunTogether(typed: string): string[] | undefined {
  const parts = (/^(no|just|only|remove|without)(.+)$/.exec(typed) ?? /^(.+)(only)$/.exec(typed))?.slice(1);
  return parts?.some((part) => LEXICON.get(part)?.[0]?.role === 'sound') ? parts : undefined;
}

/** What a word outside the vocabulary was meant to be. A real word, and a slip that could be either of two, stay as typed. */
export function correctSpelling(typed: string): string[] {
  if (LOOKALIKES.has(typed) || FOREIGN_LOOKALIKES.has(typed)) return [typed];
  const unstretched = typed.replace(/(.)\1{2,}/g, '$1$1');
  const candidates = CORRECTABLE_WORDS.filter((word) => isSlipOf(unstretched, word));
  const meanings = new Set(candidates.map((word) => LEXICON.get(word)?.[0]?.sound ?? LEXICON.get(word)));
  if (meanings.size === 1) return candidates.slice(0, 1);
  // "removve" is as near to "removed" as to "remove", but an ending is not added by accident.
  const stem = candidates.find((word) => candidates.every((other) => other.startsWith(word)));
  return stem ? [stem] : (splitRunTogether(typed) ?? [typed]);
}
