// What customers order. The service's own planner says which models each order runs, and what it is charged.
import { readFileSync } from 'node:fs';
import {
  modelManifestSchema,
  modelPassSettings,
  modelsOfPlan,
  type OutputFormat,
  planSeparation,
  type Quality,
  separationOptionsSchema,
} from '#domain';
import { CEILINGS } from './assumptions.ts';

/** Those that docs/models.md recommends for a launch. */
const INSTALLED = ['scnet', 'mel_band_roformer_kim'];
/** Assumed, like the shares of the formats. */
const CHOICES: { quality: Quality; stems: 2 | 4; share: number }[] = [
  { quality: 'fast', stems: 4, share: 0.05 },
  { quality: 'balanced', stems: 2, share: 0.35 },
  { quality: 'balanced', stems: 4, share: 0.45 },
  { quality: 'best', stems: 2, share: 0.1 },
  { quality: 'best', stems: 4, share: 0.05 },
];
const FORMAT_SHARES = { wav: 0.6, flac: 0.1, mp3: 0.3 } satisfies Partial<Record<OutputFormat, number>>;

export interface Order {
  quality: Quality;
  stems: number;
  format: keyof typeof FORMAT_SHARES;
  share: number;
  models: string[];
  /** What the list price is multiplied by. */
  passes: number;
  /** The GPU's work, in passes of a model whose `relative_cost` is 1. Unlike the price, it counts every overlap. */
  work: number;
  /** In times real time. */
  ceiling: number;
}

const catalogue = JSON.parse(readFileSync(new URL('../../models/catalogue.json', import.meta.url), 'utf8')) as {
  models: { id: string }[];
};
const installed = catalogue.models
  .filter(({ id }) => INSTALLED.includes(id))
  .map((entry) => modelManifestSchema.parse(entry));

export const ORDERS: Order[] = CHOICES.flatMap(({ quality, stems, share }) => {
  const options = separationOptionsSchema.parse({ quality, stems });
  const plan = planSeparation(options, installed);
  const manifests = modelsOfPlan(plan, installed);
  const work = manifests.reduce((sum, manifest) => {
    const { shifts, overlap } = modelPassSettings(manifest, options);
    return sum + (manifest.relative_cost * shifts) / (1 - overlap);
  }, 0);
  return (Object.keys(FORMAT_SHARES) as Order['format'][]).map((format) => ({
    quality,
    stems,
    format,
    share: share * FORMAT_SHARES[format],
    models: manifests.map(({ id }) => id),
    passes: plan.passes,
    work,
    ceiling: CEILINGS[quality === 'best' ? 'best' : 'balanced'][format],
  }));
});

/** From a number from 0 up to 1. */
export function orderAt(chance: number): Order {
  let reached = 0;
  // Rounding may leave the shares a little short of 1.
  return ORDERS.find(({ share }) => chance < (reached += share)) ?? orderAt(0);
}
