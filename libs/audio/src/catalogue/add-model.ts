import { constants, existsSync } from 'node:fs';
import { copyFile, open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { type ModelFile, modelIdSchema, type ModelManifest, modelManifestSchema, StemhouseError } from '#domain';
import { sha256OfFile } from '../models/verify-model.ts';
import { type Catalogue, catalogueEntry, readJsonFile } from './catalogue.ts';
import { installModel } from './install-model.ts';
import { type PullControl, pullFile } from './pull-model.ts';
import { uvrHashOf, uvrManifest, type UvrTable } from './uvr-models.ts';

export interface AddRequest extends PullControl {
  /** One manifest, or the files of one model. */
  paths: string[];
  /** The catalogue entry that the files are declared to be. */
  as?: string | undefined;
  /** Installs it under this id in place of its own. */
  id?: string | undefined;
  catalogue: Catalogue;
  uvrTable: UvrTable;
  modelDirectory: string;
}

export interface AddedModel {
  manifest: ModelManifest;
  warnings: string[];
}

interface Given {
  path: string;
  sha256: string;
}

interface Found extends AddedModel {
  /** Where each file is, by its name in the manifest. */
  sources: Map<string, string>;
}

/** The tag of `ir_version`, the field that every ONNX writer puts first. */
const ONNX_FIRST_BYTE = 0x08;

function refuse(message: string): never {
  throw new StemhouseError('invalid_request', message);
}

async function assertIsOnnx(path: string): Promise<void> {
  await using file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(1));
  if (buffer[0] !== ONNX_FIRST_BYTE)
    refuse(`${basename(path)} is not an ONNX file. Export a PyTorch model to ONNX first.`);
}

/** Pairs the given files with an entry's: by hash, else by name, else by being the last ones left. */
function asEntry(entry: ModelManifest, given: Given[]): Found {
  const wanted = `Model ${entry.id} takes these files: ${entry.files.map(({ name }) => name).join(', ') || 'none'}.`;
  if (given.length !== entry.files.length) refuse(wanted);
  const pairs = new Map<ModelFile, Given>();
  const rules = [
    (file: ModelFile, candidate: Given): boolean => candidate.sha256 === file.sha256,
    (file: ModelFile, candidate: Given): boolean => basename(candidate.path) === file.name,
    (): boolean => pairs.size === given.length - 1,
  ];
  for (const fits of rules) {
    for (const file of entry.files.filter((candidate) => !pairs.has(candidate))) {
      const match = given.find((candidate) => ![...pairs.values()].includes(candidate) && fits(file, candidate));
      if (match) pairs.set(file, match);
    }
  }

  const warnings: string[] = [];
  const sources = new Map<string, string>();
  const files = entry.files.map((file): ModelFile => {
    const { path, sha256 } = pairs.get(file) ?? refuse(`${wanted} Give yours those names.`);
    sources.set(file.name, path);
    if (sha256 === file.sha256) return file;
    if (file.sha256)
      warnings.push(
        `${basename(path)} differs from the catalogue's file. Its licence and scores are taken on your word.`,
      );
    return { name: file.name, role: file.role, sha256 };
  });
  return { manifest: { ...entry, files }, sources, warnings };
}

async function fromWeights({ paths, as, catalogue, uvrTable }: AddRequest): Promise<Found> {
  const given: Given[] = [];
  for (const path of paths) {
    const sha256 = await sha256OfFile(path).catch(() => refuse(`${path} is not a file that can be read.`));
    given.push({ path, sha256 });
  }
  if (as !== undefined) return asEntry(catalogueEntry(catalogue, as), given);
  const holds = ({ files }: ModelManifest): boolean =>
    given.every((file) => files.some(({ sha256 }) => sha256 === file.sha256));
  const entry = catalogue.models.find(holds);
  if (entry) return asEntry(entry, given);

  const { path } = given[0]!;
  const row = given.length === 1 ? uvrTable[await uvrHashOf(path)] : undefined;
  if (row) return asEntry(uvrManifest(path, row), given);
  await assertIsOnnx(path);
  return refuse(
    "Neither the catalogue nor UVR's table knows it. Name its catalogue entry with --as, or add a manifest.",
  );
}

async function fromManifest(path: string): Promise<Found> {
  const manifest = await readJsonFile(path, modelManifestSchema);
  const beside = manifest.files.map(({ name }) => [name, join(dirname(path), name)] as const);
  return { manifest, sources: new Map(beside.filter(([, source]) => existsSync(source))), warnings: [] };
}

/** Installs a model from files on this machine, which are copied. A manifest's files are beside it, or at their URLs. */
export async function addModel(request: AddRequest): Promise<AddedModel> {
  const { paths, as, id, modelDirectory } = request;
  if (id !== undefined && !modelIdSchema.safeParse(id).success)
    refuse('An id has up to 64 of a-z, 0-9, "_", "." and "-".');
  const isManifest = paths.length === 1 && /\.json$/i.test(paths[0]!);
  if (isManifest && as !== undefined) refuse('A manifest describes its model itself, so --as does not apply.');
  const { manifest, sources, warnings } = await (isManifest ? fromManifest(paths[0]!) : fromWeights(request));

  // The aliases belong to the entry, and would be ambiguous if that were installed too.
  const renamed = id === undefined || id === manifest.id ? manifest : { ...manifest, id, aliases: [] };
  const installed = await installModel(renamed, modelDirectory, {
    resumable: sources.size === 0,
    async fetch(file, path) {
      const source = sources.get(file.name);
      if (source === undefined) return pullFile(file, path, request);
      if (file.role !== 'tokenizer') await assertIsOnnx(source);
      await copyFile(source, path, constants.COPYFILE_FICLONE);
    },
  });
  return { manifest: installed, warnings };
}
