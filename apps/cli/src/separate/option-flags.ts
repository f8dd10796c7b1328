import { assertOptionsAgree, type SeparationOptions, separationOptionsSchema, StemhouseError } from '#audio';
import type { SeparateFlags } from './separate.command.ts';

const FLAG_OF_OPTION = {
  stems: 'stems',
  format: 'format',
  quality: 'quality',
  single_stem: 'singleStem',
  bitrate_kbps: 'bitrate',
  sample_rate: 'sampleRate',
  bit_depth: 'bitDepth',
  normalization_threshold: 'normalization',
  amplification_threshold: 'amplification',
  output_names: 'name',
  overlap: 'overlap',
  shifts: 'shifts',
} as const satisfies Record<keyof SeparationOptions, keyof SeparateFlags>;

/** Checks the flags with the schema that the API uses for `config`, and names the flag in any complaint. */
export function optionsFromFlags(flags: SeparateFlags): SeparationOptions {
  const given = Object.entries(FLAG_OF_OPTION).filter(([, flag]) => flags[flag] !== undefined);
  const parsed = separationOptionsSchema.safeParse(
    Object.fromEntries(given.map(([option, flag]) => [option, flags[flag]])),
  );
  if (!parsed.success) {
    const complaints = parsed.error.issues.map(({ path, message }) => {
      const flag = FLAG_OF_OPTION[path[0] as keyof SeparationOptions];
      return `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}: ${message}`;
    });
    throw new StemhouseError('invalid_request', complaints.join('; '));
  }
  assertOptionsAgree(parsed.data);
  return parsed.data;
}
