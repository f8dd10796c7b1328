import { STEM_NAMES } from '#domain';
import { probeMedia } from './probe-media.ts';
import { readTags } from './read-tags.ts';

const STEM_TITLE = new RegExp(`^(.* \\()?(${STEM_NAMES.join('|')})\\)?$`, 'is');

/** Whether a file has the title that a stem is given: `Song (Vocals)`, or `Vocals` if the song had none. */
export async function isStemFile(path: string, signal: AbortSignal): Promise<boolean> {
  try {
    const media = await probeMedia(path, { maxDurationSeconds: Infinity, selection: { end_seconds: 1 }, signal });
    return STEM_TITLE.test((await readTags(path, media, signal)).text.get('title') ?? '');
  } catch {
    return false; // It is then taken for an input, and the fault reported as that input's.
  }
}
