// What a manifest says of stems beyond the standard ones: how it divides what it hears, and what people call the parts.
import { COMPLEMENTS, isStandardStem, type StemName } from './stems.ts';

export interface StemFields {
  stems: StemName[];
  input?: StemName | undefined;
  rest?: StemName | undefined;
  words?: Record<StemName, string[]> | undefined;
}

/** Such a model divides what it hears in its own way, and not into the stems that `stems: 4` and the like ask for. */
export function hasOwnStems({ stems, input, rest }: StemFields): boolean {
  return input !== undefined || rest !== undefined || !stems.every(isStandardStem);
}

/** The stem that is what the others leave of the model's input, so that all of them sum to it. */
export function restStem({ stems, rest }: StemFields): StemName {
  const last = stems.at(-1) ?? '';
  if (rest !== undefined) return rest;
  if (stems.length === 1) return COMPLEMENTS[last] ?? `no_${last}`;
  return stems.includes('other') ? 'other' : last;
}

/** The stems that are taken from the graph as they come. */
export function estimatedStems(manifest: StemFields): StemName[] {
  return manifest.stems.filter((stem) => stem !== restStem(manifest));
}

/** Everything that the model divides its input into, in order. */
export function ownStems(manifest: StemFields): StemName[] {
  return [...new Set([...manifest.stems, restStem(manifest)])];
}

export interface StemWords {
  stem: StemName;
  /** Its name first. */
  words: string[];
  /** The stem that it is split from. */
  partOf?: StemName;
  /** All the stems of its model, itself among them. */
  division: StemName[];
}

/** The stems that these models add to the standard ones, with their words. The order of the models does not matter. */
export function stemVocabulary(models: readonly (StemFields & { id: string })[]): StemWords[] {
  const entries = new Map<StemName, StemWords>();
  for (const manifest of models.filter(hasOwnStems).sort((a, b) => (a.id < b.id ? -1 : 1))) {
    for (const stem of ownStems(manifest).filter((name) => !isStandardStem(name))) {
      const known = entries.get(stem);
      const words = [stem.replaceAll('_', ' '), ...(known?.words ?? []), ...(manifest.words?.[stem] ?? [])];
      const partOf = known?.partOf ?? manifest.input;
      const division = known?.division ?? ownStems(manifest);
      entries.set(stem, { stem, words: [...new Set(words)], division, ...(partOf !== undefined && { partOf }) });
    }
  }
  return [...entries.values()];
}
