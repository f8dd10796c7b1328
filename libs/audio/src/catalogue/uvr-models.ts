import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { z } from 'zod';
import { type ModelManifest, modelManifestSchema, type StemFields, withoutExtension } from '#domain';
import { catalogueFile, readJsonFile } from './catalogue.ts';

const HASHED_BYTES = 10_240_000;

/** By primary stem. UVR calls a karaoke model's stems Vocals and Instrumental, and also runs it on vocals to split them. */
const OWN_STEMS: Record<string, Omit<StemFields, 'stems'>> = {
  lead_vocals: { input: 'vocals', rest: 'backing_vocals' },
  backing_vocals: { input: 'vocals', rest: 'lead_vocals' },
  reverb: { rest: 'dry' },
};

const tableSchema = z.object({
  rows: z.record(z.string(), z.tuple([z.int(), z.int(), z.int(), z.number(), z.string()])),
});

export type UvrTable = z.output<typeof tableSchema>['rows'];

export async function loadUvrTable(): Promise<UvrTable> {
  return (await readJsonFile(catalogueFile('uvr-mdx.json'), tableSchema)).rows;
}

/** How Ultimate Vocal Remover tells its models apart: the MD5 of the end of the file. */
export async function uvrHashOf(path: string): Promise<string> {
  const hash = createHash('md5');
  const start = Math.max(0, (await stat(path)).size - HASHED_BYTES);
  for await (const chunk of createReadStream(path, { start })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** A manifest for an MDX-Net file, from its row in UVR's table. */
export function uvrManifest(path: string, [fft_size, bins, frames, compensate, stem]: UvrTable[string]): ModelManifest {
  const fileName = basename(path);
  const name = withoutExtension(fileName).slice(0, 64);
  const id =
    name
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '_')
      .replace(/^_|_$/g, '') || 'mdx';
  return modelManifestSchema.parse({
    id,
    name: name || id,
    aliases: [fileName.slice(0, 200)],
    architecture: 'mdx',
    parameters: { fft_size, bins, frames, compensate },
    stems: [stem],
    ...OWN_STEMS[stem],
    files: [{ name: `${id}.onnx` }],
  });
}
