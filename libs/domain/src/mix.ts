import { z } from 'zod';
import { CONTENT_TYPES, OUTPUT_FORMATS } from './separation-options.ts';
import { STEM_FILE } from './stem-file.ts';

export const mixGainsSchema = z
  .record(z.string().regex(/^[a-z0-9_]{1,64}$/), z.number().min(0).max(4))
  .describe('Linear gain by stem name: 1 leaves a stem as it is. Stems not named are left out.');

export type MixGains = z.infer<typeof mixGainsSchema>;

export const MIX_FORMATS = [...OUTPUT_FORMATS, 'mp4', STEM_FILE] as const;

export type MixFormat = (typeof MIX_FORMATS)[number];

export function contentTypeOf(format: MixFormat): string {
  return format === 'mp4' ? 'video/mp4' : CONTENT_TYPES[format === STEM_FILE ? 'm4a' : format];
}
