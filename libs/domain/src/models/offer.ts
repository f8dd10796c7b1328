// What a set of models can do, for listings and refusals.
import { KNOWN_SOUNDS, type KnownSound } from '../description/index.ts';
import { StemhouseError } from '../errors.ts';
import type { ModelManifest } from './manifest.ts';
import { ownStems, stemVocabulary, type StemWords } from './own-stems.ts';
import { castOf, StemSources } from './stem-sources.ts';
import type { StemName } from './stems.ts';

export const listOf = (names: readonly string[], word: string): string =>
  [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(` ${word} `);

const isWithin =
  (sources: StemSources) =>
  (stem: StemName): boolean =>
    sources.missing([stem]).length === 0;

export const standardSounds = (sources: StemSources): KnownSound[] => KNOWN_SOUNDS.filter(isWithin(sources));

export const furtherSounds = (sources: StemSources): StemWords[] =>
  stemVocabulary(sources.models).filter(({ stem }) => isWithin(sources)(stem));

/** The standard sounds that a description can name with these models, apart from any that a text-queried one takes. */
export function isolatableSounds(models: readonly ModelManifest[]): KnownSound[] {
  return standardSounds(new StemSources(castOf(models)));
}

/** The stems beyond the standard ones that these models can take from a mix, alone or in a chain. */
export function isolatableOwnStems(models: readonly ModelManifest[]): StemWords[] {
  return furtherSounds(new StemSources(castOf(models)));
}

/** Each stem that these models can both find and split, with the parts that it then has. */
export function possibleSplits(models: readonly ModelManifest[]): { stem: StemName; parts: StemName[] }[] {
  const sources = new StemSources(castOf(models));
  const inputs = [...new Set(models.flatMap(({ input }) => input ?? []))].sort().filter(isWithin(sources));
  return inputs.map((stem) => ({ stem, parts: sources.splittersOf(stem).slice(0, 1).flatMap(ownStems) }));
}

export function takesFreeText(models: readonly ModelManifest[]): boolean {
  return models.some(({ stems }) => stems.includes('target'));
}

export function unavailable(what: string, sources: StemSources, advice = ''): StemhouseError {
  const ids = sources.chosen.map(({ id }) => id).sort();
  const sounds = [...standardSounds(sources), ...furtherSounds(sources).map(({ stem }) => stem)];
  if (takesFreeText(sources.chosen)) sounds.push('a sound named in a description');
  const [lack, able] = !sources.named
    ? ['No installed model can', `What is installed (${ids.join(', ')})`]
    : ids.length > 1
      ? [`Models ${listOf(ids, 'and')} cannot`, 'They']
      : [`Model ${ids.join()} cannot`, 'It'];
  const offer = sounds.length > 0 ? ` ${able} can isolate ${listOf(sounds, 'and')}.` : '';
  return new StemhouseError('stem_unavailable', `${lack} isolate ${what}.${offer}${advice}`);
}
