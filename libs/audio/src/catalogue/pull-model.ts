import { type ModelFile, type ModelManifest, StemhouseError } from '#domain';
import { downloadFile } from './download.ts';
import { installModel } from './install-model.ts';

export interface PullControl {
  signal?: AbortSignal | undefined;
  /** With the share of that file that is here. */
  onProgress?: (fileName: string, fraction: number) => void;
}

const isPinned = ({ url, sha256 }: ModelFile): boolean => url !== undefined && sha256 !== undefined;

/** Nothing is downloaded that cannot be verified. */
export const canPull = ({ files }: ModelManifest): boolean => files.length > 0 && files.every(isPinned);

export async function pullFile(file: ModelFile, path: string, { signal, onProgress }: PullControl): Promise<void> {
  const { name, url, size_bytes: sizeBytes } = file;
  if (url === undefined || !isPinned(file)) {
    throw new StemhouseError('not_found', `${name} is missing, and has no URL and SHA-256 to fetch it by.`);
  }
  await downloadFile({
    url,
    path,
    sizeBytes,
    signal,
    onProgress: (receivedBytes, totalBytes) => onProgress?.(name, totalBytes ? receivedBytes / totalBytes : 0),
  });
}

/** Downloads, verifies and installs a catalogue entry. An installed one is verified, and repaired if need be. */
export async function pullModel(
  entry: ModelManifest,
  modelDirectory: string,
  control: PullControl = {},
): Promise<ModelManifest> {
  if (!canPull(entry)) {
    const files = entry.files.map(({ name, url }) => url ?? name).join(', ');
    const advice = files
      ? `Get ${files} yourself, then use \`models add --as ${entry.id}\`.`
      : 'It comes with Stemhouse.';
    throw new StemhouseError('unsupported_option', `Model ${entry.id} has no download with a known hash. ${advice}`);
  }
  return installModel(entry, modelDirectory, { resumable: true, fetch: (file, path) => pullFile(file, path, control) });
}
