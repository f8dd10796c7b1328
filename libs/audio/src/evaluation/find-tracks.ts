import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import { StemhouseError } from '#domain';

export interface Track {
  /** Its folder, relative to the one that was searched. */
  name: string;
  mixture: string;
  /** The other audio files, by their names in lower case and without the extension. */
  references: Partial<Record<string, string>>;
}

const AUDIO_FILE = /^(.+)\.(wav|flac|aiff?|mp3|ogg|opus|m4a)$/;

const byName = new Intl.Collator('en', { numeric: true }).compare;

const withoutSeparators = (name: string): string => name.replace(/[\s_-]/g, '');

/** A stem's file, also where it is spelt as people do: `Hi-Hat.wav` for `hihat`, `Lead Vocals.wav` for `lead_vocals`. */
export function referenceFile({ references }: Track, stem: string): string | undefined {
  const names = Object.keys(references);
  const name = names.includes(stem) ? stem : names.find((each) => withoutSeparators(each) === withoutSeparators(stem));
  return name && references[name];
}

/** Every folder at any depth that holds a mixture, with the stems beside it. */
export async function findTracks(root: string): Promise<Track[]> {
  const seen = new Set<string>();

  async function visit(folder: string): Promise<Track[]> {
    if (!(await stat(folder).catch(() => undefined))?.isDirectory()) return [];
    const realPath = await realpath(folder);
    if (seen.has(realPath)) return [];
    seen.add(realPath);

    const names = (await readdir(folder)).filter((name) => !name.startsWith('.')).sort(byName);
    const files = names.flatMap((name) => {
      const stem = AUDIO_FILE.exec(name.toLowerCase())?.[1];
      return stem === undefined ? [] : [[stem, join(folder, name)] as const];
    });
    const { mixture, ...references }: Track['references'] = Object.fromEntries(files);
    if (mixture === undefined) {
      const found: Track[] = [];
      for (const name of names) found.push(...(await visit(join(folder, name))));
      return found;
    }
    if (references.accompaniment) references.instrumental ??= references.accompaniment;
    return [{ name: relative(root, folder) || basename(resolve(folder)), mixture, references }];
  }

  const tracks = await visit(root);
  if (tracks.length > 0) return tracks;
  throw new StemhouseError(
    'not_found',
    'No track was found. Each is a folder with mixture.wav and stems such as vocals.wav.',
  );
}
