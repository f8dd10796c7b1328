import { assertOptionsAgree, type SeparationOptions, separationOptionsSchema, StemhouseError } from '#audio/separation';
import { printable } from '../progress-bar.ts';
import type { SeparateFlags } from './separate.command.ts';

const FLAG_OF_OPTION = {
  stems: 'stems',
  split: 'split',
  format: 'format',
  quality: 'quality',
  single_stem: 'singleStem',
  bitrate_kbps: 'bitrate',
  sample_rate: 'sampleRate',
  bit_depth: 'bitDepth',
  normalization_threshold: 'normalization',
  amplification_threshold: 'amplification',
  output_names: 'name',
  video: 'video',
  stem_file: 'stemFile',
  overlap: 'overlap',
  shifts: 'shifts',
  description: 'describe',
  model: 'model',
  time_budget: 'timeBudget',
  mdx_denoise: 'mdxDenoise',
  vr_aggression: 'vrAggression',
  vr_tta: 'vrTta',
  vr_high_end: 'vrHighEnd',
  vr_post_process: 'vrPostProcess',
  invert_spectrum: 'invertSpectrum',
  pitch_shift: 'pitchShift',
  audio_track: 'audioTrack',
  start_seconds: 'start',
  end_seconds: 'end',
} as const satisfies Record<Exclude<keyof SeparationOptions, 'ensemble'>, keyof SeparateFlags>;

const FLAG_OF_ENSEMBLE_OPTION = {
  models: 'ensemble',
  preset: 'ensemblePreset',
  algorithm: 'ensembleAlgorithm',
  weights: 'ensembleWeights',
} as const satisfies Record<keyof NonNullable<SeparationOptions['ensemble']>, keyof SeparateFlags>;

type FlagTable = Record<string, keyof SeparateFlags>;

function givenOptions(table: FlagTable, flags: Partial<SeparateFlags>): Record<string, unknown> {
  const given = Object.entries(table).filter(([, flag]) => flags[flag] !== undefined);
  return Object.fromEntries(given.map(([option, flag]) => [option, flags[flag]]));
}

function flagAt([option, field]: PropertyKey[]): string {
  const table: FlagTable = option === 'ensemble' ? FLAG_OF_ENSEMBLE_OPTION : FLAG_OF_OPTION;
  const flag = table[String(option === 'ensemble' ? field : option)] ?? 'ensemble';
  return `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Checks the flags with the schema that the API uses for `config`, and names the flag in any complaint. */
export function optionsFromFlags(flags: Partial<SeparateFlags>): SeparationOptions {
  const ensemble = givenOptions(FLAG_OF_ENSEMBLE_OPTION, flags);
  const parsed = separationOptionsSchema.safeParse({
    ...givenOptions(FLAG_OF_OPTION, flags),
    ...(Object.keys(ensemble).length > 0 && { ensemble }),
  });
  if (!parsed.success) {
    const complaints = parsed.error.issues.map(({ path, message }) => `${flagAt(path)}: ${message}`);
    throw new StemhouseError('invalid_request', complaints.join('; '));
  }
  assertOptionsAgree(parsed.data);
  return parsed.data;
}

/** Undefined once it has said what is wrong with the flags. */
export function optionsOrComplaint(flags: Partial<SeparateFlags>): SeparationOptions | undefined {
  try {
    return optionsFromFlags(flags);
  } catch (error) {
    if (!(error instanceof StemhouseError)) throw error;
    console.error(printable(`error: ${error.message}`));
    return undefined;
  }
}
