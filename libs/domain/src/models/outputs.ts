import { StemhouseError } from '../errors.ts';
import { type SeparationOptions, stemNames } from '../separation-options.ts';
import { describedOutputs, type Outputs } from './described-outputs.ts';
import { ENSEMBLE_PRESETS, LEAD_VOCALS } from './ensemble-options.ts';
import { BAND, type PlannedOutput } from './formula.ts';
import { type ModelManifest, sourceStem } from './manifest.ts';
import { listOf, unavailable } from './offer.ts';
import { estimatedStems, hasOwnStems, ownStems, restStem } from './own-stems.ts';
import { splitOutputs } from './split-outputs.ts';
import type { StemSources } from './stem-sources.ts';
import type { StemName } from './stems.ts';

const SIX_STEM_BAND: readonly StemName[] = [...BAND, 'guitar', 'piano'];

/** As in UVR: the lead voice, and the song with its backing vocals. */
const KARAOKE_OUTPUTS: PlannedOutput[] = [
  { name: 'vocals', parts: [LEAD_VOCALS], rest: false },
  { name: 'instrumental', parts: [LEAD_VOCALS], rest: true },
];

function ownOutputs(manifest: ModelManifest): PlannedOutput[] {
  return ownStems(manifest).map((name) =>
    name === restStem(manifest)
      ? { name, parts: estimatedStems(manifest), rest: true }
      : { name, parts: [name], rest: false },
  );
}

/** What named models deliver in place of the standard stems, if they do. */
function outputsOfNamed(options: SeparationOptions, sources: StemSources): PlannedOutput[] | undefined {
  const { stems, single_stem, ensemble } = options;
  const [first] = sources.named ? sources.direct : [];
  if (!first) return undefined;
  if (ensemble?.preset === 'karaoke') return KARAOKE_OUTPUTS;
  if (!hasOwnStems(first)) return undefined;
  if (single_stem === undefined ? stems === 4 : ownStems(first).includes(single_stem)) return ownOutputs(first);
  const asksForVocals = stemNames(options).every((stem) => stem === 'vocals' || stem === 'instrumental');
  const isKaraokeModel = sourceStem(first, LEAD_VOCALS) !== undefined && !sourceStem(first, 'vocals');
  return asksForVocals && isKaraokeModel ? KARAOKE_OUTPUTS : undefined;
}

function standardOutputs(options: SeparationOptions, sources: StemSources): PlannedOutput[] {
  const { stems, single_stem } = options;
  const band = stems === 6 ? SIX_STEM_BAND : BAND;
  const names = stemNames(options);
  const missing = [...new Set(names.flatMap((name) => sources.missing([name], band)))];
  if (missing.length === 0) return names.map((name) => ({ name, ...sources.formulaOf([name], band) }));
  // A model of `other` alone, as MDX-Net has them.
  if (single_stem === 'other' && stems !== 6 && sources.direct.some((manifest) => sourceStem(manifest, 'other'))) {
    return [{ name: 'other', parts: ['other'], rest: false }];
  }
  const twoStemsWouldDo = sources.named && !single_stem && sources.missing(['vocals']).length === 0;
  throw unavailable(listOf(missing, 'or'), sources, twoStemsWouldDo ? ' Ask for fewer stems.' : '');
}

/**
 * The quietest of two instrumentals is not what the quietest of two vocals leaves, so it matters which of the two an
 * ensemble combines. It is the preset's, else the only one delivered, else the one that the first model puts out.
 */
function onEnsembleSide(outputs: PlannedOutput[], options: SeparationOptions, sources: StemSources): PlannedOutput[] {
  if (!options.ensemble || !outputs.every(({ parts }) => parts.join() === 'vocals')) return outputs;
  const { preset } = options.ensemble;
  const [first] = sources.named ? sources.direct : [];
  let instrumental = first !== undefined && sourceStem(first, 'vocals') === 'instrumental';
  if (options.single_stem) instrumental = outputs.every(({ rest }) => rest);
  if (preset) instrumental = ENSEMBLE_PRESETS[preset].side === 'instrumental';
  return instrumental ? outputs.map(({ name, rest }) => ({ name, parts: ['instrumental'], rest: !rest })) : outputs;
}

function only(stem: StemName | undefined, outputs: PlannedOutput[]): PlannedOutput[] {
  const kept = outputs.filter(({ name }) => stem === undefined || name === stem);
  if (kept.length > 0) return kept;
  const names = outputs.map(({ name }) => name).join(', ');
  throw new StemhouseError('unsupported_option', `There is no stem ${stem ?? ''} to deliver. The stems are: ${names}.`);
}

/** How each delivered stem is made from what the models can estimate. Throws if one cannot be. */
export function planOutputs(options: SeparationOptions, sources: StemSources): Outputs {
  const { description, single_stem, split = [] } = options;
  if (description !== undefined) {
    const { outputs, ...rest } = describedOutputs(description, sources);
    return { outputs: onEnsembleSide(only(single_stem, outputs), options, sources), ...rest };
  }
  // A single stem is either one that is split, or one of those that the splitting gives.
  const isChosenLast = single_stem !== undefined && split.length > 0 && !split.includes(single_stem);
  const asked = isChosenLast ? { ...options, single_stem: undefined } : options;
  const wholes = only(asked.single_stem, outputsOfNamed(asked, sources) ?? standardOutputs(asked, sources));
  const parts = splitOutputs(onEnsembleSide(wholes, asked, sources), split, sources);
  return { outputs: isChosenLast ? only(single_stem, parts) : parts };
}
