import { z } from 'zod';
import { StemhouseError } from '../errors.ts';
import { assertOptionsAgree, assertStemsFit, type SeparationOptions } from '../separation-options.ts';
import { chainedPasses, stepsFor } from './chain.ts';
import { type DescriptionReading, readingWith } from './described-outputs.ts';
import { ENSEMBLE_ALGORITHMS, ensembleAlgorithm, LEAD_VOCALS } from './ensemble-options.ts';
import { findModel, type ModelManifest, sourceStem } from './manifest.ts';
import { takesFreeText } from './offer.ts';
import { planOutputs } from './outputs.ts';
import { hasOwnStems, ownStems } from './own-stems.ts';
import { passesOf, pickModels, rankModels } from './picker.ts';
import { type Cast, castOf, StemSources } from './stem-sources.ts';
import { type StemName, stemNameSchema as stemSchema } from './stems.ts';

const PRESET_MODELS_PER_STEM = 2;
const KARAOKE_MODELS = 3;

const formulaFields = { parts: z.array(stemSchema), rest: z.boolean() };

/** Plain JSON, to be stored with a job so that it runs exactly what it was priced with. */
export const separationPlanSchema = z.object({
  /** Each model that runs, with its files' hashes and the stems that are taken from it. Chained ones come last. */
  models: z.array(z.object({ id: z.string(), sha256: z.array(z.string()), stems: z.array(stemSchema) })).min(1),
  /** Each signal that is estimated from the input, and by which models. With several, `algorithm` combines them. */
  estimates: z.array(
    z.object({ stem: stemSchema, sources: z.array(z.object({ model: z.string(), weight: z.number() })).min(1) }),
  ),
  algorithm: z.enum(ENSEMBLE_ALGORITHMS).optional(),
  /** In turn, each of these models hears `input`. Its `stems` become estimates, as does what they leave if `rest` names it. */
  chain: z
    .array(
      z.object({
        model: z.string(),
        input: z.object(formulaFields),
        stems: z.array(stemSchema),
        rest: stemSchema.optional(),
      }),
    )
    .optional(),
  /** The words for a text-queried model. It is the user's text. */
  query: z.string().optional(),
  /** Says where the stems may not be what a description led its writer to expect. It is not the user's text. */
  note: z.string().optional(),
  /** The delivered stems in order. Each is the sum of the estimates in `parts`, or with `rest` the input minus it. */
  outputs: z.array(z.object({ name: stemSchema, ...formulaFields })),
  /** The price is multiplied by it. */
  passes: z.int().positive(),
});

export type SeparationPlan = z.output<typeof separationPlanSchema>;

const modelsFor = (installed: readonly ModelManifest[], stem: StemName): ModelManifest[] =>
  rankModels(installed, stem).filter((manifest) => sourceStem(manifest, stem));

function requireModel(installed: readonly ModelManifest[], name: string): ModelManifest {
  const manifest = findModel(installed, name);
  if (manifest) return manifest;
  const ids = installed.map(({ id }) => id).sort();
  throw new StemhouseError(
    'model_not_installed',
    `Model ${name} is not installed. ${ids.length > 0 ? `These are: ${ids.join(', ')}.` : 'No model is.'}`,
  );
}

function namedModels(options: SeparationOptions, installed: readonly ModelManifest[]): ModelManifest[] | undefined {
  const names = options.model === undefined ? options.ensemble?.models : [options.model];
  const models = names?.map((name) => requireModel(installed, name));
  const repeated = models?.find((manifest, index) => models.indexOf(manifest) < index);
  if (repeated) throw new StemhouseError('unsupported_option', `The ensemble names model ${repeated.id} twice.`);
  return models;
}

/** The `karaoke` preset's models. They were trained on whole songs, so they hear the input. */
function karaokeModels(installed: readonly ModelManifest[]): ModelManifest[] {
  const models = modelsFor(installed, LEAD_VOCALS).slice(0, KARAOKE_MODELS);
  if (models.length > 0) return models;
  throw new StemhouseError(
    'model_not_installed',
    "The karaoke preset needs a model that tells lead vocals from backing vocals, such as one of UVR's karaoke models.",
  );
}

/** Named models hear the input, unless one is named to do a split. Other models can be chained behind them. */
function castFor(options: SeparationOptions, installed: readonly ModelManifest[]): Cast {
  const { split = [], model, ensemble } = options;
  const unnamed = castOf(installed);
  const named = namedModels(options, installed) ?? (ensemble?.preset === 'karaoke' && karaokeModels(installed));
  if (!named) return unnamed;
  const reserves = unnamed.reserves.filter((manifest) => !named.includes(manifest));

  const splitter = model === undefined ? undefined : named.find(hasOwnStems);
  // One that takes any input, as a reverb model does, splits the stem that nothing else can.
  const input =
    splitter?.input ??
    split.find((stem) => split.length === 1 || !reserves.some((manifest) => manifest.input === stem));
  if (splitter && input !== undefined && split.includes(input) && !ownStems(splitter).includes(input)) {
    return { ...unnamed, reserves: [{ ...splitter, input }, ...reserves] };
  }
  return { direct: named, named: true, reserves: reserves.filter((manifest) => manifest.input !== undefined) };
}

interface Estimate {
  stem: StemName;
  models: ModelManifest[];
}

const modelsIn = (estimates: Estimate[]): ModelManifest[] => [...new Set(estimates.flatMap(({ models }) => models))];

function chooseModels(
  stems: StemName[],
  options: SeparationOptions,
  installed: readonly ModelManifest[],
  named: ModelManifest[] | undefined,
): Estimate[] {
  if (named) {
    const idle = named.find((manifest) => !stems.some((stem) => sourceStem(manifest, stem)));
    if (idle) {
      throw new StemhouseError('unsupported_option', `Model ${idle.id} gives none of: ${stems.join(', ')}.`);
    }
    return stems.map((stem) => ({ stem, models: named.filter((manifest) => sourceStem(manifest, stem)) }));
  }
  if (!options.ensemble) {
    const picked = pickModels(stems, installed, options);
    return stems.map((stem) => ({ stem, models: installed.filter((manifest) => manifest === picked.get(stem)) }));
  }
  const estimates = stems.map((stem) => ({
    stem,
    models: modelsFor(installed, stem).slice(0, PRESET_MODELS_PER_STEM),
  }));
  if (estimates.some(({ models }) => models.length > 1)) return estimates;
  const only = modelsIn(estimates)
    .map(({ id }) => id)
    .join(', ');
  throw new StemhouseError(
    'model_not_installed',
    `An ensemble needs two models for one of: ${stems.join(', ')}. Only this is installed for them: ${only}.`,
  );
}

function planWith(options: SeparationOptions, cast: Cast): SeparationPlan {
  const sources = new StemSources(cast);
  const { outputs, ...described } = planOutputs(options, sources);
  assertStemsFit(options, stemsOfPlan({ outputs }));
  const { first, steps } = stepsFor(outputs, sources.links);
  const named = cast.named ? [...cast.direct] : undefined;
  const estimates = chooseModels(first, options, sources.direct, named);

  const running = named ?? modelsIn(estimates);
  const runs = running.map((manifest) => {
    const own = estimates.filter(({ models }) => models.includes(manifest));
    return { manifest, stems: [...new Set(own.flatMap(({ stem }) => sourceStem(manifest, stem) ?? []))] };
  });
  const weightOf = (manifest: ModelManifest): number => options.ensemble?.weights?.[running.indexOf(manifest)] ?? 1;
  const passes = [
    ...runs.map(({ manifest, stems }) => passesOf(manifest, stems.length, options)),
    ...steps.map(({ manifest, stems }) => chainedPasses(manifest, stems.length, options)),
  ];
  return {
    models: [...runs, ...steps].map(({ manifest, stems }) => ({ id: manifest.id, sha256: hashesOf(manifest), stems })),
    estimates: estimates.map(({ stem, models }) => ({
      stem,
      sources: models.map((manifest) => ({ model: manifest.id, weight: weightOf(manifest) })),
    })),
    ...(options.ensemble && { algorithm: ensembleAlgorithm(options.ensemble) }),
    ...(steps.length > 0 && { chain: steps.map(({ manifest, ...step }) => ({ model: manifest.id, ...step })) }),
    ...described,
    outputs,
    passes: passes.reduce((sum, count) => sum + count),
  };
}

function planAndCast(options: SeparationOptions, installed: readonly ModelManifest[]): [SeparationPlan, Cast] {
  assertOptionsAgree(options);
  const cast = castFor(options, installed);
  const mayDoWithout = options.description === undefined || takesFreeText(cast.direct);
  if (cast.reserves.length > 0 && !options.split?.length && mayDoWithout) {
    // What can be done without the reserves is, so that installing one changes no job that worked before. The exception
    // is a word that a reserve's manifest takes from a standard stem, as one of film sound does with "music".
    const usual = { ...cast, reserves: [] };
    try {
      const plan = planWith(options, usual);
      if (options.description === undefined || plan.query !== undefined) return [plan, usual];
    } catch (error) {
      if (!(error instanceof StemhouseError)) throw error;
    }
  }
  return [planWith(options, cast), cast];
}

/**
 * Decides which models run for which stems, and so the price. The same options and models give the same plan, in any
 * order. Throws a 422 that names what is missing and what is installed.
 */
export function planSeparation(options: SeparationOptions, installed: readonly ModelManifest[]): SeparationPlan {
  return planAndCast(options, installed)[0];
}

/** How `planSeparation` reads the options' description. */
export function readingOf(options: SeparationOptions, installed: readonly ModelManifest[]): DescriptionReading {
  return readingWith(options.description ?? '', new StemSources(planAndCast(options, installed)[1]));
}

/** The stems that a plan delivers, in order. */
export function stemsOfPlan({ outputs }: Pick<SeparationPlan, 'outputs'>): StemName[] {
  return outputs.map(({ name }) => name);
}

/** Whether its `instrumental` lacks the lead voice only. */
export function keepsBackingVocals({ outputs }: Pick<SeparationPlan, 'outputs'>): boolean {
  return outputs.some(
    ({ name, parts }) => (name === 'vocals' || name === 'instrumental') && parts.join() === LEAD_VOCALS,
  );
}

function hashesOf({ files }: ModelManifest): string[] {
  return files.flatMap(({ sha256 }) => sha256 ?? []).sort();
}

/** The manifests of a plan's models, in its order. Throws if one has gone, or is no longer the same weights. */
export function modelsOfPlan<Model extends ModelManifest>(plan: SeparationPlan, installed: readonly Model[]): Model[] {
  return plan.models.map(({ id, sha256, stems }) => {
    const manifest = installed.find((candidate) => candidate.id === id);
    if (!manifest) throw new StemhouseError('model_unavailable', `Model ${id} is no longer installed.`);
    if (hashesOf(manifest).join() !== sha256.join() || !stems.every((stem) => manifest.stems.includes(stem))) {
      throw new StemhouseError('model_unavailable', `Model ${id} has been replaced since the job was accepted.`);
    }
    return manifest;
  });
}
