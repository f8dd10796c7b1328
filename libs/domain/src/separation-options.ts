import { z } from 'zod';
import { assertStretchAgrees, audioSelectionFields } from './audio-selection.ts';
import { MAX_DESCRIPTION_LENGTH } from './description/understanding.ts';
import { assertEncodable } from './encoding-limits.ts';
import { StemhouseError } from './errors.ts';
import { assertStemFileFits, extraFileFields } from './extra-files.ts';
import { fileNameKey, outputFileName } from './file-names.ts';
import { assertEnsembleAgrees, ensembleOptionsSchema, modelNameSchema } from './models/ensemble-options.ts';
import { type StemName, stemNameSchema } from './models/stems.ts';

export const OUTPUT_FORMATS = ['wav', 'flac', 'mp3', 'ogg', 'm4a'] as const;
export const QUALITIES = ['fast', 'balanced', 'best'] as const;
export const SAMPLE_RATE_LIMITS = { min: 4_000, max: 384_000 } as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
export type Quality = (typeof QUALITIES)[number];

export const CONTENT_TYPES: Record<OutputFormat, string> = {
  wav: 'audio/wav',
  flac: 'audio/flac',
  mp3: 'audio/mpeg',
  ogg: 'audio/ogg',
  m4a: 'audio/mp4',
};

const STEM_SETS: Record<2 | 4 | 6, readonly StemName[]> = {
  2: ['vocals', 'instrumental'],
  4: ['drums', 'bass', 'other', 'vocals'],
  6: ['drums', 'bass', 'other', 'vocals', 'guitar', 'piano'],
};

const MAX_SPLITS = 8;

const DESCRIBED_STEMS: readonly StemName[] = ['target', 'residual'];

const QUALITY_PRESETS: Record<Quality, { overlap: number; shifts: number }> = {
  fast: { overlap: 0.01, shifts: 1 },
  balanced: { overlap: 0.05, shifts: 1 },
  best: { overlap: 0.33, shifts: 2 },
};

/** What to separate and how to write it: a job's `config`, and the flags of `stemhouse separate`. */
export const separationOptionsSchema = z.strictObject({
  stems: z
    .literal([2, 4, 6])
    .default(4)
    .describe(
      '2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them.',
    ),
  split: z
    .array(stemNameSchema)
    .max(MAX_SPLITS)
    .optional()
    .describe(
      'Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. ' +
        'A part can be split again if a model takes it. `GET /v1/models` lists what can be split.',
    ),
  format: z.enum(OUTPUT_FORMATS).default('wav').describe('The file format of the stems. m4a is AAC; ogg is Vorbis.'),
  quality: z
    .enum(QUALITIES)
    .default('balanced')
    .describe(
      'Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.',
    ),
  single_stem: stemNameSchema
    .optional()
    .describe('Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says.'),
  bitrate_kbps: z
    .int()
    .min(8)
    .max(500)
    .optional()
    .describe('For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates.'),
  sample_rate: z
    .int()
    .min(8_000)
    .max(192_000)
    .optional()
    .describe("The stems' sample rate in Hz. By default the input's, or the nearest that the format allows."),
  bit_depth: z
    .literal([16, 24, 32])
    .optional()
    .describe("For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least."),
  normalization_threshold: z
    .number()
    .min(0.01)
    .max(1)
    .optional()
    .describe('If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it.'),
  amplification_threshold: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('If the highest peak of any stem is below this level, turn all stems up to it.'),
  output_names: z
    .record(stemNameSchema, z.string().trim().min(1).max(255))
    .optional()
    .describe('File names by stem, without the extension, such as `{"vocals": "Lead take"}`.'),
  ...extraFileFields,
  overlap: z
    .number()
    .min(0)
    .max(0.75)
    .optional()
    .describe(
      'The least share of a segment that overlaps the next. By default set by `quality`. ' +
        'The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more.',
    ),
  shifts: z
    .int()
    .min(1)
    .max(10)
    .optional()
    .describe('How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1.'),
  description: z
    .string()
    .max(MAX_DESCRIPTION_LENGTH)
    .optional()
    .describe(
      'A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says.',
    ),
  model: modelNameSchema
    .optional()
    .describe(
      'The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6.',
    ),
  ensemble: ensembleOptionsSchema.optional().describe('Combine several models. The price is the sum of their prices.'),
  time_budget: z
    .number()
    .min(0.01)
    .max(100)
    .optional()
    .describe(
      'Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. ' +
        'By default 1 for `fast`, 2 for `balanced` and 12 for `best`.',
    ),
  mdx_denoise: z
    .boolean()
    .optional()
    .describe('MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price.'),
  vr_aggression: z
    .int()
    .min(-100)
    .max(100)
    .optional()
    .describe(
      'How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5.',
    ),
  vr_tta: z.boolean().optional().describe('VR models average in a shifted pass, which doubles their price.'),
  vr_high_end: z
    .boolean()
    .optional()
    .describe('VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum.'),
  vr_post_process: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe(
      "Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3.",
    ),
  invert_spectrum: z
    .boolean()
    .optional()
    .describe(
      "Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input.",
    ),
  pitch_shift: z
    .int()
    .min(-12)
    .max(12)
    .optional()
    .describe(
      'The models hear the input this many semitones higher; the stems keep its pitch and length. ' +
        'Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price.',
    ),
  ...audioSelectionFields,
});

export type SeparationOptions = z.output<typeof separationOptionsSchema>;

/** The stems that these options ask for, in order. A split or a named model can change them, so a plan has the last word. */
export function stemNames(options: SeparationOptions): readonly StemName[] {
  if (options.single_stem) return [options.single_stem];
  if (options.ensemble?.preset === 'karaoke') return STEM_SETS[2];
  return options.description === undefined ? STEM_SETS[options.stems] : DESCRIBED_STEMS;
}

/** The quality's overlap and shifts, unless the options name their own. */
export function passSettings(options: SeparationOptions): { overlap: number; shifts: number } {
  const preset = QUALITY_PRESETS[options.quality];
  return { overlap: options.overlap ?? preset.overlap, shifts: options.shifts ?? preset.shifts };
}

/** How much longer the input is as the models hear it: a pitch shift plays it at another speed, as tape would. */
export function pitchStretch({ pitch_shift = 0 }: SeparationOptions): number {
  return 2 ** (-pitch_shift / 12);
}

/** How many times a network runs over the audio. A plan's `passes` adds this up over its networks. */
export function passCount(options: SeparationOptions): number {
  const { overlap, shifts } = passSettings(options);
  return shifts * Math.round(Math.max(1, pitchStretch(options)) / (1 - overlap));
}

/** Whether only a plan can tell which stems are delivered. */
export function stemsDependOnModels(options: SeparationOptions): boolean {
  const { split = [], model, ensemble, stems, single_stem, description } = options;
  const takesAnyStems = stems === 4 && single_stem === undefined && description === undefined;
  return split.length > 0 || (takesAnyStems && (model ?? ensemble?.models) !== undefined);
}

function refuse(message: string): never {
  throw new StemhouseError('unsupported_option', message);
}

/** Throws if the options contradict each other, whatever the input. */
export function assertOptionsAgree(options: SeparationOptions): void {
  const { format, bit_depth, bitrate_kbps, normalization_threshold = 1, amplification_threshold = 0 } = options;
  const lossless = format === 'wav' || format === 'flac';
  if (lossless && bitrate_kbps !== undefined) refuse(`A bitrate applies to mp3, ogg and m4a, not to ${format}.`);
  if (!lossless && bit_depth !== undefined) refuse(`A bit depth applies to wav and flac, not to ${format}.`);
  if (format === 'flac' && bit_depth === 32) refuse('flac holds 16 or 24 bits. Choose wav for 32.');
  if (amplification_threshold > normalization_threshold) {
    refuse('The amplification threshold is above the normalization threshold.');
  }

  const { description, single_stem, model, ensemble, time_budget } = options;
  if (single_stem && DESCRIBED_STEMS.includes(single_stem) !== (description !== undefined)) {
    refuse(
      description === undefined
        ? `The stem ${single_stem} needs a description.`
        : `A description delivers target and residual, not ${single_stem}.`,
    );
  }
  if ([model, ensemble, time_budget].filter((choice) => choice !== undefined).length > 1) {
    refuse('Choose one of a model, an ensemble and a time budget.');
  }
  if (ensemble) assertEnsembleAgrees(ensemble);
  assertStretchAgrees(options);

  const { split = [] } = options;
  const repeated = split.find((stem, index) => split.indexOf(stem) < index);
  if (repeated) refuse(`The stems to split name ${repeated} twice.`);
  if (description !== undefined && split.length > 0) {
    refuse('A description delivers target and residual, which cannot be split. Name the part in the description.');
  }
  if (description !== undefined && ensemble?.preset === 'karaoke') {
    refuse('The karaoke preset delivers vocals and instrumental, so it takes no description.');
  }
  if (!stemsDependOnModels(options)) assertStemsFit(options, stemNames(options));
}

/** Throws if an option does not suit the stems that are delivered. */
export function assertStemsFit(options: SeparationOptions, delivered: readonly StemName[]): void {
  if (options.stem_file) assertStemFileFits(delivered);
  const stray = Object.keys(options.output_names ?? {}).find((stem) => !delivered.includes(stem));
  if (stray) refuse(`There is an output name for ${stray}, but the stems are: ${delivered.join(', ')}.`);
  const distinctNames = new Set(delivered.map((stem) => fileNameKey(outputFileName(options, stem))));
  if (distinctNames.size < delivered.length) refuse('The output names would give two stems the same file name.');
}

/** Throws if the options cannot be honoured for this input. The API calls it before charging, the engine before work. */
export function assertOptionsFit(options: SeparationOptions, input: { sampleRate: number; channels: number }): void {
  assertOptionsAgree(options);
  assertEncodable(options, input);
}
