import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import { STEM_NAMES, StemhouseError, type StemName } from '#domain';

export interface Track {
  /** Its folder, relative to the one that was searched. */
  name: string;
  mixture: string;
  references: Partial<Record<StemName, string>>;
}

const AUDIO_FILE = /^(\w+)\.(wav|flac|aiff?|mp3|ogg|opus|m4a)$/;

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Every folder at any depth that holds a mixture, with the stems beside it. */
export async function findTracks(root: string): Promise<Track[]> {
  const seen = new Set<string>();

  async function visit(folder: string): Promise<Track[]> {
    if (!(await stat(folder).catch(() => undefined))?.isDirectory()) return [];
    const realPath = await realpath(folder);
    if (seen.has(realPath)) return [];
    seen.add(realPath);

    const names = (await readdir(folder)).filter((name) => !name.startsWith('.')).sort(byName);
    const files = new Map(names.map((name) => [AUDIO_FILE.exec(name.toLowerCase())?.[1], join(folder, name)]));
    const mixture = files.get('mixture');
    if (mixture === undefined) {
      const found: Track[] = [];
      for (const name of names) found.push(...(await visit(join(folder, name))));
      return found;
    }
    const references: Track['references'] = {};
    for (const stem of STEM_NAMES) references[stem] = files.get(stem);
    references.instrumental ??= files.get('accompaniment');
    return [{ name: relative(root, folder) || basename(resolve(folder)), mixture, references }];
  }

  const tracks = await visit(root);
  if (tracks.length > 0) return tracks;
  throw new StemhouseError(
    'not_found',
    'No track was found. Each is a folder with mixture.wav and stems such as vocals.wav.',
  );
}
