import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { findModel, type ModelManifest, modelManifestSchema, StemhouseError, stemNameSchema } from '#domain';
import { BUNDLED_MODELS } from '../models/bundled-models.ts';

const unsupportedSchema = z.strictObject({
  id: z.string(),
  name: z.string(),
  stems: z.array(stemNameSchema),
  licence: z.string(),
  commercial_use: z.boolean(),
  scores: z.array(z.strictObject({ source: z.string(), sdr: z.record(stemNameSchema, z.number()) })),
  /** Why Stemhouse cannot run it. */
  reason: z.string(),
});

const catalogueSchema = z.strictObject({
  models: z.array(modelManifestSchema),
  unsupported: z.array(unsupportedSchema).default([]),
});

export type Catalogue = z.output<typeof catalogueSchema>;

export const catalogueFile = (name: string): URL => new URL(`models/${name}`, import.meta.resolve('#package.json'));

/** Its errors name the file and the field. */
export async function readJsonFile<Schema extends z.ZodType>(
  path: string | URL,
  schema: Schema,
): Promise<z.output<Schema>> {
  const invalid = (reason: string): StemhouseError =>
    new StemhouseError('invalid_request', `${String(path)} ${reason}`);
  let json: unknown;
  try {
    json = JSON.parse((await readFile(path, 'utf8')).replace(/^\uFEFF/, ''));
  } catch (error) {
    throw invalid(error instanceof SyntaxError ? `is not JSON: ${error.message}` : 'cannot be read.');
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw invalid(
    `is not valid. ${parsed.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`).join('; ')}`,
  );
}

/** The catalogue that ships with Stemhouse, or the one at `path`. Either way it includes the bundled models. */
export async function loadCatalogue(path?: string): Promise<Catalogue> {
  const { models, unsupported } = await readJsonFile(path ?? catalogueFile('catalogue.json'), catalogueSchema);
  const bundled = BUNDLED_MODELS.map(({ manifest }) => manifest).filter(({ id }) => !findModel(models, id));
  return { models: [...bundled, ...models], unsupported };
}

export function catalogueEntry({ models, unsupported }: Catalogue, name: string): ModelManifest {
  const entry = findModel(models, name);
  if (entry) return entry;
  const known = unsupported.find(({ id }) => id === name.toLowerCase());
  if (known) throw new StemhouseError('unsupported_option', `Stemhouse cannot run ${known.name}. ${known.reason}`);
  throw new StemhouseError(
    'not_found',
    `It is not in the catalogue, which has: ${models.map(({ id }) => id).join(', ')}.`,
  );
}
