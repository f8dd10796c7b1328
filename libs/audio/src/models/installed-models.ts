import { readdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { installedManifestSchema, type ModelManifest, StemhouseError } from '#domain';
import { BUNDLED_MODELS } from './bundled-models.ts';

export const MANIFEST_FILE_NAME = 'model.json';
/** In a models folder: ids, one a line, that count as not installed. It is the way to leave out a bundled model. */
export const DISABLED_FILE_NAME = 'disabled.txt';

export interface LocatedModel {
  manifest: ModelManifest;
  /** The folder that holds its files. */
  directory: string;
  bundled: boolean;
}

/** The one models folder that need not exist. */
export function standardModelDirectory(): string {
  const { XDG_DATA_HOME: dataHome } = process.env;
  return dataHome
    ? resolve(dataHome, 'stemhouse', 'models')
    : join(homedir(), '.local', 'share', 'stemhouse', 'models');
}

export function defaultModelDirectory(): string {
  const { STEMHOUSE_MODEL_DIR: configured } = process.env;
  return configured ? resolve(configured) : standardModelDirectory();
}

/** Undefined if there is no such file or folder. */
async function ifPresent<Content>(reading: Promise<Content>, what: string): Promise<Content | undefined> {
  return reading.catch((cause: unknown) => {
    const { code = '' } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new StemhouseError('model_unavailable', `${what} cannot be read (${code}).`, { cause });
  });
}

async function readModel(modelDirectory: string, id: string): Promise<LocatedModel[]> {
  const directory = join(modelDirectory, id);
  const text = await ifPresent(readFile(join(directory, MANIFEST_FILE_NAME), 'utf8'), `Model ${id}`);
  // A download that is not finished has no manifest yet.
  if (text === undefined) return [];
  const invalid = (reason: string): StemhouseError =>
    new StemhouseError('model_unavailable', `Model ${id} has no valid ${MANIFEST_FILE_NAME} (${reason}).`);
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw invalid('it is not JSON');
  }
  const { data: manifest, error } = installedManifestSchema.safeParse(json);
  if (error) throw invalid(`${error.issues[0]!.path.join('.')}: ${error.issues[0]!.message}`);
  if (manifest.id !== id) throw invalid(`its id is ${manifest.id}, which must be the folder's name`);
  return [{ manifest, directory, bundled: false }];
}

export function bundledModels(): LocatedModel[] {
  return BUNDLED_MODELS.flatMap(({ locate, manifest }) => {
    try {
      return [{ manifest, directory: locate(), bundled: true }];
    } catch {
      // Production images leave out the weights that may not be sold.
      return [];
    }
  });
}

/** The folder's models and the bundled ones, by id. The folder's win. It reads manifests and verifies no file. */
export async function locateModels(modelDirectory = defaultModelDirectory()): Promise<LocatedModel[]> {
  const names = (await ifPresent(readdir(modelDirectory), 'The models folder')) ?? [];
  if (names.includes(MANIFEST_FILE_NAME)) {
    const message = `The models folder holds a ${MANIFEST_FILE_NAME}. Each model belongs in a folder of its own inside it.`;
    throw new StemhouseError('model_unavailable', message);
  }
  const list = await ifPresent(readFile(join(modelDirectory, DISABLED_FILE_NAME), 'utf8'), DISABLED_FILE_NAME);
  const disabled = new Set(list?.toLowerCase().split(/\s+/));
  const folders = names.filter((name) => !name.startsWith('.') && !disabled.has(name));
  const own = (await Promise.all(folders.map((name) => readModel(resolve(modelDirectory), name)))).flat();
  const bundled = bundledModels().filter(
    ({ manifest: { id } }) => !disabled.has(id) && !own.some(({ manifest }) => manifest.id === id),
  );
  return [...own, ...bundled].sort((first, second) => (first.manifest.id < second.manifest.id ? -1 : 1));
}

/** What `planSeparation` takes. A folder that does not exist holds no models. */
export async function installedModels(modelDirectory?: string): Promise<ModelManifest[]> {
  return (await locateModels(modelDirectory)).map(({ manifest }) => manifest);
}
