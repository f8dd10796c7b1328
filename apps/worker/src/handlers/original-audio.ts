import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { type TrackSource, unpackTrack } from '#audio';
import { type MediaAsset, type ObjectStorage, originalKey } from '#platform';
import type { TaskContext } from '../tasks/task-handler.ts';

type Original = Pick<MediaAsset, 'id' | 'kind'>;
type Workplace = Pick<TaskContext, 'scratchDirectory' | 'signal'>;

/** The source is named by what the probe found it to be, which its owner's name for it may not say. */
export async function downloadOriginal(
  storage: ObjectStorage,
  { id, kind }: Original,
  { scratchDirectory, signal }: Workplace,
): Promise<TrackSource> {
  const path = join(scratchDirectory, id);
  await storage.downloadToFile(originalKey(id), path, signal);
  return { path, fileName: `original.${kind}` };
}

/** The path of an asset's audio, out of its ZIP or BIN if it came in one. */
export async function downloadOriginalAudio(
  storage: ObjectStorage,
  asset: Original,
  workplace: Workplace,
): Promise<string> {
  const source = await downloadOriginal(storage, asset, workplace);
  if (asset.kind === 'audio') return source.path;
  const scratchFolder = await mkdtemp(join(workplace.scratchDirectory, 'unpacked-'));
  return (await unpackTrack(source, { scratchFolder, signal: workplace.signal })).audioPath;
}
