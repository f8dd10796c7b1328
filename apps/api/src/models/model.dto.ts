import { z } from 'zod';
import {
  ENSEMBLE_PRESETS,
  type EnsemblePresetName,
  hasOwnStems,
  interpretationOf,
  isolatableOwnStems,
  isolatableSounds,
  isStandardStem,
  KNOWN_SOUNDS,
  type ModelManifest,
  offeredStems,
  ownStems,
  possibleSplits,
  separationOptionsSchema,
  type SeparationPlan,
  STEM_NAMES,
  stemNameSchema,
  stemsOfPlan,
  takesFreeText,
} from '#domain';
import { suggestionSchema } from '../http/route.decorator.ts';
import type { Fleet } from './fleet.ts';

const STEM_COUNTS = [2, 4, 6] as const;

const modelSchema = z
  .object({
    id: z.string().describe('For `config.model`.'),
    name: z.string(),
    aliases: z.array(z.string()),
    architecture: z.string(),
    // Closed, as it was released: a client generated then may refuse the whole list for one name that it does not know.
    stems: z
      .array(z.enum(STEM_NAMES))
      .describe('The standard stems that it gives. `target` stands for any sound named in words.'),
    own_stems: z
      .array(z.string())
      .describe('What it delivers as `config.model`, if it divides its input in its own way. Else empty.'),
    input: z.string().nullable().describe('The stem that it expects to hear, such as `drums`. Null for a whole mix.'),
    licence: z.string(),
    commercial_use: z.boolean().describe("Whether the weights' author has granted it."),
    scores: z
      .array(z.object({ source: z.string(), sdr: z.record(z.string(), z.number()) }))
      .describe('Published SDR in dB by stem. Figures from different sources cannot be compared.'),
    relative_cost: z.number().describe('The time that one pass takes, where HTDemucs takes 1.'),
  })
  .meta({ id: 'Model' });

export const modelListSchema = z
  .object({
    items: z.array(modelSchema),
    next_cursor: z.string().nullable().describe('Null, since there is one page.'),
    stem_counts: z.array(z.literal(STEM_COUNTS)).describe('The values of `config.stems` that these models allow.'),
    splits: z
      .array(z.object({ stem: z.string(), parts: z.array(z.string()) }))
      .describe('The stems that `config.split` can name, each with the parts that take its place.'),
    sounds: z.array(z.enum(KNOWN_SOUNDS)).describe('The standard sounds that a description can keep or remove.'),
    own_sounds: z.array(z.string()).describe('Those that the models add, such as `hihat`.'),
    free_text: z.boolean().describe('Whether a description can name any other sound too.'),
    ensemble_presets: z
      .array(z.object({ name: z.enum(Object.keys(ENSEMBLE_PRESETS) as EnsemblePresetName[]), summary: z.string() }))
      .describe('The values of `config.ensemble.preset` that these models allow.'),
  })
  .meta({ id: 'ModelList' });

export const modelsQuerySchema = z.strictObject({
  stem: stemNameSchema.optional().describe('Only the models that give this stem, the best first.'),
});

export const descriptionSchema = separationOptionsSchema.shape.description
  .unwrap()
  .describe(
    'A sound to keep or remove, such as `remove the drums` or `ohne Schlagzeug`. The stems are `target` and `residual`.',
  );

export const interpretationSchema = z
  .object({
    target: z.string().describe('What was asked for, such as `everything but the drums`.'),
    residual: z.string().describe('The rest of the input, such as `the drums`.'),
    note: z.string().optional().describe('Where that may not be what the words meant, such as two sounds in one stem.'),
  })
  .meta({ id: 'Interpretation' });

export const stemNamesSchema = z.array(z.string()).describe('The names of the stems that are delivered, in order.');

export const planFields = {
  stem_names: stemNamesSchema,
  models: z.array(z.string()).describe('The models that would run.'),
  passes: z.int().describe("What the price for the file's length is multiplied by."),
};

export const previewDescriptionSchema = z.strictObject({
  description: descriptionSchema,
  config: separationOptionsSchema.prefault({}),
});

export const descriptionPreviewSchema = z
  .object({
    action: z.enum(['keep', 'remove']),
    sounds: z.array(z.enum(KNOWN_SOUNDS)).describe('The standard sounds that the words name.'),
    own_sounds: z.array(z.string()).describe('Those that the models add, such as `hihat`.'),
    query: z.string().nullable().describe('The words that go to a text-queried model, if one runs.'),
    interpretation: interpretationSchema,
    suggestions: z.array(suggestionSchema).describe('With a `note`: what may have been meant instead.'),
    ...planFields,
  })
  .meta({ id: 'DescriptionPreview' });

export type ModelListDto = z.infer<typeof modelListSchema>;
export type ModelsQuery = z.infer<typeof modelsQuerySchema>;
export type PreviewDescriptionDto = z.infer<typeof previewDescriptionSchema>;
export type DescriptionPreviewDto = z.infer<typeof descriptionPreviewSchema>;

export function presentPlan(
  plan: SeparationPlan,
): Pick<DescriptionPreviewDto, keyof typeof planFields> & { interpretation: ReturnType<typeof interpretationOf> } {
  return {
    stem_names: stemsOfPlan(plan),
    models: plan.models.map(({ id }) => id),
    passes: plan.passes,
    interpretation: interpretationOf(plan),
  };
}

function presentModel(manifest: ModelManifest): z.infer<typeof modelSchema> {
  const { id, name, aliases, architecture, licence, commercial_use, scores, relative_cost } = manifest;
  return {
    id,
    name,
    aliases,
    architecture,
    stems: offeredStems(manifest).filter(isStandardStem),
    own_stems: hasOwnStems(manifest) ? ownStems(manifest) : [],
    input: manifest.input ?? null,
    licence,
    commercial_use,
    scores,
    relative_cost,
  };
}

export function presentModelList(fleet: Fleet, models: ModelManifest[]): ModelListDto {
  const defaults = separationOptionsSchema.parse({});
  const presets = Object.entries(ENSEMBLE_PRESETS).map(([name, { summary }]) => ({
    name: name as EnsemblePresetName,
    summary,
  }));
  return {
    items: models.map(presentModel),
    next_cursor: null,
    stem_counts: STEM_COUNTS.filter((stems) => fleet.canPlan({ ...defaults, stems })),
    splits: possibleSplits(fleet.offered),
    sounds: isolatableSounds(fleet.offered),
    own_sounds: isolatableOwnStems(fleet.offered).map(({ stem }) => stem),
    free_text: takesFreeText(fleet.offered),
    ensemble_presets: presets.filter(({ name }) =>
      fleet.canPlan({ ...defaults, stems: 2, ensemble: { preset: name } }),
    ),
  };
}
