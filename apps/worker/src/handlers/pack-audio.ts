import { join } from 'node:path';
import type { DrumSource } from '#audio';
import type { ObjectStorage, PackAudio } from '#platform';
import type { TaskContext } from '../tasks/task-handler.ts';

/** Fetches a pack's own copy of its audio into the task's folder. */
export async function downloadPackAudio(
  storage: ObjectStorage,
  { drums, song, stemGain }: PackAudio,
  { scratchDirectory, signal }: TaskContext,
): Promise<DrumSource> {
  const drumsPath = join(scratchDirectory, 'drums.wav');
  await storage.downloadToFile(drums.objectKey, drumsPath, signal);
  if (!song) return { drumsPath, signal };
  const songPath = join(scratchDirectory, 'song.wav');
  await storage.downloadToFile(song.objectKey, songPath, signal);
  return { drumsPath, songPath, stemGain, signal };
}
