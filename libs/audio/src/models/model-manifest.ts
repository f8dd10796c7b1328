import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { STEM_NAMES, StemhouseError } from '#domain';

export const MANIFEST_FILE_NAME = 'model.json';

const manifestSchema = z.object({
  id: z.string().regex(/^[\w.-]{1,64}$/),
  architecture: z.literal('demucs'),
  file: z.string().min(1),
  sha256: z.string().regex(/^[0-9a-f]{64}$/),
  /** In the order of the model's output. */
  stems: z.array(z.enum(STEM_NAMES)).min(2),
  sample_rate: z.int().positive(),
  segment_frames: z.int().min(8_192),
  /** For weights exported exactly as the bundled ones are. Any other graph runs as it is. */
  rewrite: z.literal('htdemucs').optional(),
  licence: z.string().default('Not stated'),
});

/** With `file` as an absolute path. */
export type ModelManifest = z.output<typeof manifestSchema>;

function bundledManifest(): ModelManifest {
  return {
    id: 'htdemucs',
    architecture: 'demucs',
    file: join(dirname(createRequire(import.meta.url).resolve('demucs/package.json')), 'htdemucs.onnx'),
    sha256: 'da9e5101ee0804d04933974b59d8aae9c862e80e14f2f24e7c74cae76bdbe748',
    stems: ['drums', 'bass', 'other', 'vocals'],
    sample_rate: 44_100,
    segment_frames: 343_980,
    rewrite: 'htdemucs',
    licence: 'Personal and research use only',
  };
}

/** The model in `modelDirectory`, or without one the bundled HTDemucs. */
export async function loadManifest(modelDirectory: string | undefined): Promise<ModelManifest> {
  try {
    if (modelDirectory === undefined) return bundledManifest();
    const manifest = manifestSchema.parse(JSON.parse(await readFile(join(modelDirectory, MANIFEST_FILE_NAME), 'utf8')));
    return { ...manifest, file: resolve(modelDirectory, manifest.file) };
  } catch (cause) {
    const issue = cause instanceof z.ZodError ? cause.issues[0] : undefined;
    const message =
      modelDirectory === undefined
        ? 'The bundled model is missing: the package `demucs` is not installed.'
        : `The model folder has no valid ${MANIFEST_FILE_NAME}${issue ? ` (${issue.path.join('.')}: ${issue.message})` : ''}.`;
    throw new StemhouseError('model_unavailable', message, { cause });
  }
}
