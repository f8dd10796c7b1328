import { z } from 'zod';
import { assertEncodable } from './encoding-limits.ts';
import { StemhouseError } from './errors.ts';
import { fileNameKey, outputFileName } from './file-names.ts';

export const OUTPUT_FORMATS = ['wav', 'flac', 'mp3', 'ogg', 'm4a'] as const;
export const QUALITIES = ['fast', 'balanced', 'best'] as const;
export const STEM_NAMES = ['vocals', 'instrumental', 'drums', 'bass', 'other', 'guitar', 'piano'] as const;
export const SAMPLE_RATE_LIMITS = { min: 4_000, max: 384_000 } as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
export type Quality = (typeof QUALITIES)[number];
export type StemName = (typeof STEM_NAMES)[number];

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
  format: z.enum(OUTPUT_FORMATS).default('wav').describe('The file format of the stems. m4a is AAC; ogg is Vorbis.'),
  quality: z
    .enum(QUALITIES)
    .default('balanced')
    .describe('Trades speed against separation quality. `best` runs the model twice and costs twice as much.'),
  single_stem: z
    .enum(STEM_NAMES)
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
    .partialRecord(z.enum(STEM_NAMES), z.string().trim().min(1).max(255))
    .optional()
    .describe('File names by stem, without the extension, such as `{"vocals": "Lead take"}`.'),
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
});

export type SeparationOptions = z.output<typeof separationOptionsSchema>;

/** The stems that these options deliver, in order. */
export function stemNames(options: SeparationOptions): readonly StemName[] {
  return options.single_stem ? [options.single_stem] : STEM_SETS[options.stems];
}

/** The quality's overlap and shifts, unless the options name their own. */
export function passSettings(options: SeparationOptions): { overlap: number; shifts: number } {
  const preset = QUALITY_PRESETS[options.quality];
  return { overlap: options.overlap ?? preset.overlap, shifts: options.shifts ?? preset.shifts };
}

/** How many times the model runs over the audio. The price is multiplied by it. */
export function passCount(options: SeparationOptions): number {
  const { overlap, shifts } = passSettings(options);
  return shifts * Math.round(1 / (1 - overlap));
}

/** Throws if the options contradict each other, whatever the input. */
export function assertOptionsAgree(options: SeparationOptions): void {
  const refuse = (message: string): never => {
    throw new StemhouseError('unsupported_option', message);
  };
  const { format, bit_depth, bitrate_kbps, normalization_threshold = 1, amplification_threshold = 0 } = options;
  const lossless = format === 'wav' || format === 'flac';
  if (lossless && bitrate_kbps !== undefined) refuse(`A bitrate applies to mp3, ogg and m4a, not to ${format}.`);
  if (!lossless && bit_depth !== undefined) refuse(`A bit depth applies to wav and flac, not to ${format}.`);
  if (format === 'flac' && bit_depth === 32) refuse('flac holds 16 or 24 bits. Choose wav for 32.');
  if (amplification_threshold > normalization_threshold) {
    refuse('The amplification threshold is above the normalization threshold.');
  }

  const delivered: readonly string[] = stemNames(options);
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
