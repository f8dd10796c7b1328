import { parse } from 'node:path';
import { STEM_NAMES, stemLabel, stemNameSchema } from '#domain';
import { probeMedia } from './probe-media.ts';
import { readTags } from './read-tags.ts';

/** A stem that a manifest names is known by its file's name. */
function stemTitle(path: string): RegExp {
  const { name } = parse(path);
  const own = stemNameSchema.safeParse(name).success ? `|.* \\(${stemLabel(name)}\\)` : '';
  return new RegExp(`^((.* \\()?(${STEM_NAMES.join('|')})\\)?${own})$`, 'is');
}

/** Whether a file has the title that a stem is given: `Song (Vocals)`, or `Vocals` if the song had none. */
export async function isStemFile(path: string, signal: AbortSignal): Promise<boolean> {
  try {
    const media = await probeMedia(path, { maxDurationSeconds: Infinity, selection: { end_seconds: 1 }, signal });
    return stemTitle(path).test((await readTags(path, media, signal)).text.get('title') ?? '');
  } catch {
    return false; // It is then taken for an input, and the fault reported as that input's.
  }
}
