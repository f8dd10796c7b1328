import { z } from 'zod';
import { MAX_ENSEMBLE_MODELS, modelNameSchema, OUTPUT_FORMATS, separationOptionsSchema } from '#domain';

/** What the client sends when its user has said nothing. */
export const CLIENT_DEFAULTS = {
  demucs_shifts: 2,
  demucs_overlap: 0.25,
  mdx_overlap: 0.25,
  mdxc_overlap: 8,
  vr_aggression: 5,
} as const;

const { shape } = separationOptionsSchema;

const number = (): z.ZodCoercedNumber => z.coerce.number({ error: 'Not a number' });
const flag = (): z.ZodDefault<z.ZodCodec<z.ZodString, z.ZodBoolean>> => z.stringbool().default(false);

function jsonText<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema> | undefined> {
  const parsed = z.string().transform((text, context): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      context.addIssue('Not JSON');
      return z.NEVER;
    }
  });
  return parsed.pipe(schema).optional();
}

/** As ffmpeg reads it: `320k`, or bits per second. */
const bitrateKbps = z
  .string()
  .regex(/^\d+k?$/i, 'Write it as 320k')
  .transform((text) => Number.parseInt(text))
  .transform((rate) => (rate >= 1000 ? Math.round(rate / 1000) : rate));

/**
 * The fields that can bear on the sound. Others are passed over, as by the original server. The limits of a model
 * family's fields are checked only where that family runs.
 */
export const separationFormSchema = z.object({
  gcs_uri: z.never({ error: 'This service reads no Google Cloud Storage. Send the file' }).optional(),
  preset: shape.ensemble.unwrap().shape.preset,
  models: jsonText(z.array(modelNameSchema).max(MAX_ENSEMBLE_MODELS)),
  model: modelNameSchema.optional(),

  output_format: z.string().toLowerCase().pipe(z.enum(OUTPUT_FORMATS)).default('flac'),
  output_bitrate: bitrateKbps.optional(),
  output_single_stem: z.string().trim().toLowerCase().max(40).optional(),
  custom_output_names: jsonText(z.record(z.string(), z.string())),
  normalization_threshold: number().pipe(shape.normalization_threshold.unwrap()).optional(),
  amplification_threshold: number().pipe(shape.amplification_threshold.unwrap()).optional(),
  sample_rate: number().pipe(shape.sample_rate.unwrap()).optional(),
  invert_using_spec: flag(),

  demucs_shifts: number().optional(),
  demucs_overlap: number().optional(),
  mdx_overlap: number().optional(),
  mdx_enable_denoise: flag(),
  mdxc_overlap: number().optional(),
  mdxc_pitch_shift: number().default(0),
  vr_aggression: number().optional(),
  vr_enable_tta: flag(),
  vr_high_end_process: flag(),
  vr_enable_post_process: flag(),
  // It is read only where it counts, so that a form which was accepted without it being read still is.
  vr_post_process_threshold: z.unknown().optional(),
});

export type SeparationForm = z.output<typeof separationFormSchema>;
