import { z } from 'zod';
import * as architectures from './architectures.ts';
import { hasOwnStems, ownStems, restStem, type StemFields } from './own-stems.ts';
import { COMPLEMENTS, STEM_NAMES, type StemName, stemNameSchema } from './stems.ts';

/** Also the name of the model's folder. */
export const modelIdSchema = z.string().regex(/^[a-z0-9][a-z0-9_.-]{0,63}$/, 'Use a-z, 0-9, "_", "." and "-"');

const sha256Schema = z.string().regex(/^[0-9a-f]{64}$/);

const modelFileSchema = z.strictObject({
  /** A plain name inside the model's folder. */
  name: z.string().regex(/^(?!model\.json$)\w[\w.+-]{0,127}$/i, 'Use a plain file name'),
  /** Left out for the main graph. A stem's name marks the graph that gives that stem in a model of several. */
  role: z.union([z.enum(['text_encoder', 'tokenizer']), stemNameSchema]).optional(),
  sha256: sha256Schema.optional(),
  size_bytes: z.int().positive().optional(),
  url: z.url({ protocol: /^https?$/ }).optional(),
});

const scoresSchema = z.strictObject({
  /** Who published them, on which data, under which licence. */
  source: z.string().min(1),
  /** Signal-to-distortion ratio in dB by stem. */
  sdr: z.record(stemNameSchema, z.number()),
});

const MAX_STEMS = 16;

const wordSchema = z
  .string()
  .trim()
  .max(60)
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N} '’&-]*$/u, 'Use letters, digits, spaces, hyphens and apostrophes');

const common = {
  id: modelIdSchema,
  name: z.string().min(1).max(120),
  /** Other names that select it, such as python-audio-separator's file names. Case does not matter. */
  aliases: z.array(z.string().min(1).max(200)).default([]),
  files: z.array(modelFileSchema).max(12),
  /** What the graphs put out, in order: one stem for MDX-Net and VR, `target` for a text-queried model. */
  stems: z.array(stemNameSchema).min(1),
  /** The stem that it expects to hear. By default the mix. */
  input: stemNameSchema.optional(),
  /** The stem that gets what the others leave of its input: one of `stems`, or one more. */
  rest: stemNameSchema.optional(),
  /** What people call its stems in a description. */
  words: z.record(stemNameSchema, z.array(wordSchema).max(100)).optional(),
  licence: z.string().min(1).default('Not stated'),
  /** True only where the weights' author has granted it. */
  commercial_use: z.boolean().default(false),
  /** The picker goes by the first that names a stem. */
  scores: z.array(scoresSchema).default([]),
  /** The time that one pass of all its graphs takes, where the bundled HTDemucs takes 1. */
  relative_cost: z.number().positive().default(1),
  run_with_real_weights: z.boolean().default(false),
  notes: z.string().max(1_000).optional(),
};

const shapeSchema = z.discriminatedUnion('architecture', [
  z.strictObject({ ...common, architecture: z.literal('demucs'), parameters: architectures.demucsParameters }),
  z.strictObject({ ...common, architecture: z.literal('mdx'), parameters: architectures.mdxParameters }),
  z.strictObject({ ...common, architecture: z.literal('scnet'), parameters: architectures.scnetParameters }),
  z.strictObject({ ...common, architecture: z.literal('roformer'), parameters: architectures.roformerParameters }),
  z.strictObject({ ...common, architecture: z.literal('spleeter'), parameters: architectures.spleeterParameters }),
  z.strictObject({ ...common, architecture: z.literal('vr'), parameters: architectures.vrParameters }),
  z.strictObject({ ...common, architecture: z.literal('audiosep'), parameters: architectures.audiosepParameters }),
  z.strictObject({ ...common, architecture: z.literal('rnnoise'), parameters: architectures.rnnoiseParameters }),
  z.strictObject({ ...common, architecture: z.literal('band_mask'), parameters: architectures.bandMaskParameters }),
]);

/** A catalogue entry, whose files may lack a hash or a URL. */
export type ModelManifest = z.output<typeof shapeSchema>;
export type ModelManifestInput = z.input<typeof shapeSchema>;
export type ModelFile = z.output<typeof modelFileSchema>;
export type Architecture = ModelManifest['architecture'];
export type ManifestOf<Name extends Architecture> = Extract<ModelManifest, { architecture: Name }>;

export const ARCHITECTURES = shapeSchema.options.map(({ shape }) => shape.architecture.value);

const MAIN_GRAPH = 'none';

/** The sets of file roles that the model may have. */
function allowedRoles({ architecture, stems }: ModelManifest): string[][] {
  if (architecture === 'rnnoise') return [[]];
  if (architecture === 'audiosep') return [[MAIN_GRAPH, 'text_encoder', 'tokenizer']];
  if (architecture === 'spleeter') return [stems];
  return architecture === 'demucs' ? [[MAIN_GRAPH], stems] : [[MAIN_GRAPH]];
}

function stemsProblem({ architecture, stems }: ModelManifest): string | undefined {
  if (new Set(stems).size < stems.length) return 'A stem is listed twice';
  if (stems.length > MAX_STEMS) return `List ${MAX_STEMS} stems at most`;
  if (architecture === 'audiosep') return stems.join() === 'target' ? undefined : 'List "target" alone';
  if (architecture === 'rnnoise') return stems.join() === 'speech' ? undefined : 'List "speech" alone';
  if (stems.includes('target') || stems.includes('residual')) return 'Only a text-queried model has a target';
  if ((architecture === 'mdx' || architecture === 'vr') && stems.length > 1) return 'List the primary stem alone';
  return architecture === 'spleeter' && stems.length < 2 ? 'List two stems at least' : undefined;
}

/** By field. */
function ownStemProblems(manifest: ModelManifest): Record<string, string | false> {
  const { stems, input, rest, words = {} } = manifest;
  const names = ownStems(manifest);
  const isDescribed = (name?: StemName): boolean => name === 'target' || name === 'residual';
  const stray = Object.keys(words).find((stem) => !names.includes(stem));
  return {
    input:
      input !== undefined &&
      (isDescribed(input) || stems.some(isDescribed)
        ? 'A text-queried model cannot be part of a chain'
        : names.includes(input) && 'The input cannot be one of its own parts'),
    rest:
      rest === undefined
        ? stems.every((stem) => stemNameSchema.safeParse(stem).success) &&
          !stemNameSchema.safeParse(restStem(manifest)).success &&
          `${restStem(manifest)} is too long, so name what the stem leaves`
        : isDescribed(rest) || stems.some(isDescribed)
          ? 'Only a description has a target and a residual'
          : names.length < 2 && 'Name what the stem leaves, not the stem itself',
    words: stray !== undefined && `${stray} is not one of its stems: ${names.join(', ')}`,
  };
}

export const modelManifestSchema = shapeSchema.superRefine((manifest, context) => {
  const complain = (field: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [field], message });
  const problem = stemsProblem(manifest);
  if (problem) complain('stems', problem);
  for (const [field, message] of Object.entries(ownStemProblems(manifest))) if (message) complain(field, message);
  const roles = manifest.files.map(({ role }) => role ?? MAIN_GRAPH);
  const allowed = allowedRoles(manifest);
  if (!allowed.some((set) => set.toSorted().join() === roles.toSorted().join())) {
    complain('files', `The files' roles must be: ${allowed.map((set) => `[${set.join(', ')}]`).join(' or ')}`);
  }
  if (new Set(manifest.files.map(({ name }) => name.toLowerCase())).size < roles.length) {
    complain('files', 'A file is listed twice');
  }
});

/** A `model.json` in a models folder: every file has its hash. */
export const installedManifestSchema = modelManifestSchema.refine(({ files }) => files.every(({ sha256 }) => sha256), {
  path: ['files'],
  error: 'Every file of an installed model needs its sha256',
});

/** By id, else by alias. */
export function findModel<Model extends Pick<ModelManifest, 'id' | 'aliases'>>(
  models: readonly Model[],
  name: string,
): Model | undefined {
  const wanted = name.toLowerCase();
  return (
    models.find(({ id }) => id === wanted) ??
    models.find(({ aliases }) => aliases.some((alias) => alias.toLowerCase() === wanted))
  );
}

/** The stem of the model that `stem` is made from: itself, or the one that leaves it when taken from the input. */
export function sourceStem(manifest: StemFields, stem: StemName): StemName | undefined {
  const { stems } = manifest;
  if (stems.length === 1 && hasOwnStems(manifest) && restStem(manifest) === stem) return stems[0];
  return [stem, COMPLEMENTS[stem]].find((candidate) => candidate !== undefined && stems.includes(candidate));
}

/** Every stem that the model gives, by itself or by subtraction. */
export function offeredStems(manifest: StemFields): StemName[] {
  return hasOwnStems(manifest) ? ownStems(manifest) : STEM_NAMES.filter((stem) => sourceStem(manifest, stem));
}

export function publishedScore({ scores }: Pick<ModelManifest, 'scores'>, stem: StemName): number | undefined {
  return scores.find(({ sdr }) => sdr[stem] !== undefined)?.sdr[stem];
}

/** A Demucs model with a fine-tuned graph for each stem, of which only the needed ones run. */
export function isBag({ architecture, files }: ModelManifest): boolean {
  return architecture === 'demucs' && files.length > 1;
}
