import { z } from 'zod';
import { StemhouseError } from '../errors.ts';
import { assertOptionsAgree, type SeparationOptions } from '../separation-options.ts';
import { ENSEMBLE_ALGORITHMS, ENSEMBLE_PRESETS, ensembleAlgorithm } from './ensemble-options.ts';
import { findModel, type ModelManifest, sourceStem } from './manifest.ts';
import { type PlannedOutput, planOutputs } from './outputs.ts';
import { passesOf, pickModels, rankModels } from './picker.ts';
import { type StemName, stemNameSchema as stemSchema } from './stems.ts';

const PRESET_MODELS_PER_STEM = 2;

/** Plain JSON, to be stored with a job so that it runs exactly what it was priced with. */
export const separationPlanSchema = z.object({
  /** Each model that runs, with its files' hashes and the stems that are taken from it. */
  models: z.array(z.object({ id: z.string(), sha256: z.array(z.string()), stems: z.array(stemSchema) })).min(1),
  /** Each signal that is estimated, and by which models. With several, `algorithm` combines them. */
  estimates: z.array(
    z.object({ stem: stemSchema, sources: z.array(z.object({ model: z.string(), weight: z.number() })).min(1) }),
  ),
  algorithm: z.enum(ENSEMBLE_ALGORITHMS).optional(),
  /** The words for a text-queried model. It is the user's text. */
  query: z.string().optional(),
  /** The delivered stems in order. Each is the sum of the estimates in `parts`, or with `rest` the input minus it. */
  outputs: z.array(z.object({ name: stemSchema, parts: z.array(stemSchema), rest: z.boolean() })),
  /** The price is multiplied by it. */
  passes: z.int().positive(),
});

export type SeparationPlan = z.output<typeof separationPlanSchema>;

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

/**
 * The quietest of two instrumentals is not what the quietest of two vocals leaves, so it matters which of the two an
 * ensemble combines. It is the preset's, else the only one delivered, else the one that the first model puts out.
 */
function onEnsembleSide(outputs: PlannedOutput[], options: SeparationOptions, first?: ModelManifest): PlannedOutput[] {
  if (!options.ensemble || !outputs.every(({ parts }) => parts.join() === 'vocals')) return outputs;
  const { preset } = options.ensemble;
  let instrumental = first !== undefined && sourceStem(first, 'vocals') === 'instrumental';
  if (options.single_stem) instrumental = outputs.every(({ rest }) => rest);
  if (preset) instrumental = ENSEMBLE_PRESETS[preset].side === 'instrumental';
  return instrumental ? outputs.map(({ name, rest }) => ({ name, parts: ['instrumental'], rest: !rest })) : outputs;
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
    models: rankModels(installed, stem).slice(0, PRESET_MODELS_PER_STEM),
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

/**
 * Decides which models run for which stems, and so the price. The same options and models give the same plan, in any
 * order. Throws a 422 that names what is missing and what is installed.
 */
export function planSeparation(options: SeparationOptions, installed: readonly ModelManifest[]): SeparationPlan {
  assertOptionsAgree(options);
  const named = namedModels(options, installed);
  const { outputs: plainOutputs, ...query } = planOutputs(options, named ?? installed, named !== undefined);
  const outputs = onEnsembleSide(plainOutputs, options, named?.[0]);
  const stems = [...new Set(outputs.flatMap(({ parts }) => parts))];
  const estimates = chooseModels(stems, options, installed, named);

  const running = named ?? modelsIn(estimates);
  const runs = running.map((manifest) => ({
    manifest,
    taken: estimates
      .filter(({ models }) => models.includes(manifest))
      .flatMap(({ stem }) => sourceStem(manifest, stem) ?? []),
  }));
  const weightOf = (manifest: ModelManifest): number => options.ensemble?.weights?.[running.indexOf(manifest)] ?? 1;
  return {
    models: runs.map(({ manifest, taken }) => ({ id: manifest.id, sha256: hashesOf(manifest), stems: taken })),
    estimates: estimates.map(({ stem, models }) => ({
      stem,
      sources: models.map((manifest) => ({ model: manifest.id, weight: weightOf(manifest) })),
    })),
    ...(options.ensemble && { algorithm: ensembleAlgorithm(options.ensemble) }),
    ...query,
    outputs,
    passes: runs.reduce((sum, { manifest, taken }) => sum + passesOf(manifest, taken.length, options), 0),
  };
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
