// Stems that lie inside one another, as the kick does in the drums.
import type { StemName } from '../models/stems.ts';
import { stemInWords } from './interpretation.ts';
import { refuse } from './refusal.ts';
import type { Vocabulary } from './vocabulary.ts';

/** A model that has one of these cuts across the instruments, and does not take one out from among them. */
const CROSSCUTTING = /reverb|echo|^(dry|music)$/;

/** What is left of `whole` without the sounds in it: the drums without the kick are the other drum parts. */
export function leftOf(whole: StemName, without: StemName[], vocabulary: Vocabulary): StemName[] {
  if (without.includes(whole)) return [];
  const step = without.flatMap((sound) => {
    const line = vocabulary.lineOf(sound);
    return line[line.indexOf(whole) - 1] ?? [];
  })[0];
  if (step === undefined) return [whole];
  return vocabulary.divisionOf(step).flatMap((part) => (part === whole ? [] : leftOf(part, without, vocabulary)));
}

/** Without the sounds that lie in another of them, and with all the parts of a stem put together again. */
export function outermost(sounds: StemName[], vocabulary: Vocabulary): StemName[] {
  const joined = sounds.map((sound) => {
    const parent = vocabulary.lineOf(sound)[1];
    return parent !== undefined && vocabulary.divisionOf(sound).every((part) => sounds.includes(part)) ? parent : sound;
  });
  return [...new Set(joined)].filter(
    (sound) =>
      !vocabulary
        .lineOf(sound)
        .slice(1)
        .some((outer) => joined.includes(outer)),
  );
}

function overlap(first: StemName, second: StemName, vocabulary: Vocabulary): boolean {
  const [own, other] = [vocabulary.lineOf(first), vocabulary.lineOf(second)];
  if (own.includes(second) || other.includes(first)) return false;
  // Where their lines part, they are two stems of one model, or two ways to divide one signal.
  const [branch = first, otherBranch = second] = [
    own.findLast((sound) => !other.includes(sound)),
    other.findLast((sound) => !own.includes(sound)),
  ];
  const division = vocabulary.divisionOf(branch);
  if (division.includes(otherBranch)) return false;
  return own.at(-1) === other.at(-1) || (own.length === 1 && division.some((sound) => CROSSCUTTING.test(sound)));
}

/** Refuses two sounds that share some of the recording without one holding the other. */
export function assertApart(sounds: StemName[], vocabulary: Vocabulary): void {
  for (const first of sounds) {
    const second = sounds.find((sound) => overlap(first, sound, vocabulary));
    if (second)
      refuse(`The ${stemInWords(first)} and the ${stemInWords(second)} overlap. Ask for one, then for the other.`);
  }
}
