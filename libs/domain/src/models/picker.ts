import { passCount, passSettings, type Quality, type SeparationOptions } from '../separation-options.ts';
import { isBag, type ModelManifest, offeredStems, publishedScore, sourceStem } from './manifest.ts';
import { isStandardStem, type StemName } from './stems.ts';

/** In passes of the bundled HTDemucs, for one pass of everything chosen. */
const TIER_BUDGETS: Record<Quality, number> = { fast: 1, balanced: 2, best: 12 };
/** Its author's. Less has no published score, and 0.75 gains under 0.2 dB for twice the time. */
const SCNET_OVERLAP = 0.5;
/** Sums of published figures differ by rounding alone below this. */
const EPSILON = 1e-9;

interface Choice {
  models: Map<StemName, ModelManifest>;
  score: number;
  cost: number;
  passes: number;
}

/** The quality's passes as this model runs them. A wider overlap that the model itself calls for costs nothing more. */
export function modelPassSettings(
  manifest: ModelManifest,
  options: SeparationOptions,
): ReturnType<typeof passSettings> {
  const asPublished = manifest.architecture === 'scnet' && options.overlap === undefined && options.quality !== 'fast';
  return { ...passSettings(options), ...(asPublished && { overlap: SCNET_OVERLAP }) };
}

/** How many times the model's networks go over the audio to give `stemCount` of its stems. */
export function passesOf(manifest: ModelManifest, stemCount: number, options: SeparationOptions): number {
  // It runs straight through, with no segments to shift or overlap.
  if (manifest.architecture === 'rnnoise') return 1;
  const doubled =
    (manifest.architecture === 'mdx' && options.mdx_denoise) || (manifest.architecture === 'vr' && options.vr_tta);
  return passCount(options) * (isBag(manifest) ? stemCount : 1) * (doubled ? 2 : 1);
}

function costOf(manifest: ModelManifest, stemCount: number): number {
  return manifest.relative_cost * (isBag(manifest) ? stemCount / manifest.stems.length : 1);
}

/** A model with no published score comes after those that have one. */
function scoreOf(manifest: ModelManifest, stem: StemName): number {
  // An instrumental always scores far higher than its vocals, so the two figures must never be compared.
  const measured = stem === 'instrumental' ? 'vocals' : stem === 'noise' ? 'speech' : stem;
  return publishedScore(manifest, measured) ?? 0;
}

const byId = (first: ModelManifest, second: ModelManifest): number => (first.id < second.id ? -1 : 1);

/** The models that give a stem: the best first, then the quickest, then by id. */
export function rankModels(installed: readonly ModelManifest[], stem: StemName): ModelManifest[] {
  return installed
    .filter((manifest) => sourceStem(manifest, stem) ?? offeredStems(manifest).includes(stem))
    .sort((a, b) => scoreOf(b, stem) - scoreOf(a, stem) || costOf(a, 1) - costOf(b, 1) || byId(a, b));
}

function subsets<Item>(items: Item[]): Item[][] {
  return items.reduce<Item[][]>((found, item) => [...found, ...found.map((subset) => [...subset, item])], [[]]);
}

function isNoWorse(choice: Choice, other: Choice): boolean {
  return (
    choice.models.size === other.models.size &&
    choice.score >= other.score - EPSILON &&
    choice.cost <= other.cost + EPSILON &&
    choice.passes <= other.passes &&
    [...other.models.keys()].every((stem) => choice.models.has(stem))
  );
}

/** Every way to cover the stems that no other beats in score, time and price at once. */
function coverings(stems: StemName[], installed: readonly ModelManifest[], options: SeparationOptions): Choice[] {
  let choices: Choice[] = [{ models: new Map(), score: 0, cost: 0, passes: 0 }];
  for (const manifest of installed.toSorted(byId)) {
    const extended = choices.flatMap((choice) => {
      const open = stems.filter((stem) => !choice.models.has(stem) && sourceStem(manifest, stem));
      // A model's own stems are taken together, or its sixteen would make 65,535 choices.
      const own = open.filter((stem) => !isStandardStem(stem));
      const units = [...open.filter(isStandardStem).map((stem) => [stem]), ...(own.length > 0 ? [own] : [])];
      return subsets(units)
        .slice(1)
        .map((subset) => subset.flat())
        .map((taken) => ({
          models: new Map([...choice.models, ...taken.map((stem) => [stem, manifest] as const)]),
          score: taken.reduce((sum, stem) => sum + scoreOf(manifest, stem), choice.score),
          cost: choice.cost + costOf(manifest, taken.length),
          passes: choice.passes + passesOf(manifest, taken.length, options),
        }));
    });
    for (const choice of extended) {
      if (choices.some((kept) => isNoWorse(kept, choice))) continue;
      choices = [...choices.filter((kept) => !isNoWorse(choice, kept)), choice];
    }
  }
  return choices.filter(({ models }) => models.size === stems.length);
}

/**
 * A model for each stem, such that the published scores add up to the most that the time budget allows. If nothing
 * fits the budget, the quickest choice. Every stem must have a model. The order of `installed` does not matter.
 */
export function pickModels(
  stems: StemName[],
  installed: readonly ModelManifest[],
  options: SeparationOptions,
): Map<StemName, ModelManifest> {
  let choices = coverings(stems, installed, options);
  if (options.time_budget === undefined && options.quality !== 'best') {
    // Nobody pays for a second model without asking for one.
    const fewest = Math.min(...choices.map(({ passes }) => passes));
    choices = choices.filter(({ passes }) => passes === fewest);
  }
  const quickest = Math.min(...choices.map(({ cost }) => cost));
  const budget = Math.max(options.time_budget ?? TIER_BUDGETS[options.quality], quickest);
  const affordable = choices.filter(({ cost }) => cost <= budget + EPSILON);
  const rank = (a: Choice, b: Choice): number => b.score - a.score || a.passes - b.passes || a.cost - b.cost;
  return affordable.reduce((best, choice) => (rank(choice, best) < 0 ? choice : best)).models;
}
