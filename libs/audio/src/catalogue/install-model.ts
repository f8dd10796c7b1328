import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type ModelFile, type ModelManifest, StemhouseError } from '#domain';
import { MANIFEST_FILE_NAME } from '../models/installed-models.ts';
import { sha256OfFile } from '../models/verify-model.ts';

/** A file came whole, and is not the one that the manifest names. */
export class ModelFileMismatch extends StemhouseError {
  readonly file: ModelFile;

  constructor(id: string, file: ModelFile, actual: string) {
    super('model_unavailable', `${file.name} of model ${id} has the SHA-256 ${actual}, not ${file.sha256 ?? ''}.`);
    this.file = file;
  }
}

export interface FileSupply {
  /** Leaves the file's bytes at `path`. */
  fetch: (file: ModelFile, path: string) => Promise<void>;
  /** `path` may then hold the start of the file from an earlier call, and what a failed call leaves there is kept. */
  resumable?: boolean;
}

/**
 * Puts a model into the models folder and returns its manifest with every hash filled in. Files that are there already
 * are checked and kept. Nothing is replaced until all have been verified, and the manifest comes last.
 */
export async function installModel(
  manifest: ModelManifest,
  modelDirectory: string,
  { fetch, resumable = false }: FileSupply,
): Promise<ModelManifest> {
  const directory = join(modelDirectory, manifest.id);
  const moves = new Map<string, string>();
  const stage = (name: string, mark: string = randomUUID()): string => {
    const part = join(directory, `.${name}.${mark}.part`);
    moves.set(part, join(directory, name));
    return part;
  };

  async function obtain(file: ModelFile): Promise<ModelFile> {
    const present = await sha256OfFile(join(directory, file.name)).catch(() => undefined);
    if (present !== undefined && present === file.sha256) return file;
    const part = stage(file.name, resumable ? file.sha256?.slice(0, 12) : undefined);
    await fetch(file, part);
    const sha256 = await sha256OfFile(part);
    if (sha256 === (file.sha256 ?? sha256)) return { ...file, sha256 };
    await rm(part);
    throw new ModelFileMismatch(manifest.id, file, sha256);
  }

  await mkdir(directory, { recursive: true });
  try {
    const files: ModelFile[] = [];
    for (const file of manifest.files) files.push(await obtain(file));
    const installed = { ...manifest, files };
    await writeFile(stage(MANIFEST_FILE_NAME), `${JSON.stringify(installed, null, 2)}\n`);
    for (const [part, path] of moves) await rename(part, path);
    return installed;
  } catch (error) {
    if (!resumable) await Promise.all([...moves.keys()].map((part) => rm(part, { force: true })));
    // It succeeds only if the folder is empty.
    await rmdir(directory).catch(() => undefined);
    throw error;
  }
}
