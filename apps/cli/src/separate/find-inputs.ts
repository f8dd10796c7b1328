import { access, constants, open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { hasMediaExtension, StemhouseError } from '#audio/separation';

export interface FoundFile {
  path: string;
  realPath: string;
  /** How many folders lie between it and the path that was named. 0 if it was named itself. */
  depth: number;
}

export type Input = FoundFile | { path: string; error: StemhouseError };

/** The paths that a search left out, by reason. */
export type PassedOver = Record<'other' | 'hidden' | 'results', string[]>;

export interface Search {
  inputs: Input[];
  passedOver: PassedOver;
}

const byName = new Intl.Collator('en', { numeric: true }).compare;
/** Titles start with dots too: `...And Then`, `.38 Special`. */
const HIDDEN = /^\.[^.\d\s]/;
const TRANSPORT_PACKET = { syncByte: 0x47, sizes: [188, 192, 204], checked: 4 };

function unreadable(path: string, cause: unknown): Input {
  const denied = (cause as NodeJS.ErrnoException).code === 'EACCES';
  const error = denied
    ? new StemhouseError('forbidden', 'Permission to read it was denied.')
    : new StemhouseError('not_found', 'No such file or folder.');
  return { path, error };
}

/** `.ts` is a recording or TypeScript. A recording may start in the middle of a packet. */
async function isSourceCode(path: string): Promise<boolean> {
  if (!/\.ts$/i.test(path)) return false;
  const { syncByte, sizes, checked } = TRANSPORT_PACKET;
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(4096), 0, 4096, 0);
  const bytes = buffer.subarray(0, bytesRead);
  const startsPackets = (at: number, size: number): boolean =>
    Array.from({ length: checked }, (_, packet) => bytes[at + packet * size]).every((byte) => byte === syncByte);
  return !bytes.some((_, at) => sizes.some((size) => startsPackets(at, size)));
}

/**
 * Expands folders, at any depth and in name order, leaving out hidden entries and the output folder. A file that is
 * reached twice counts once. A path that cannot be used becomes an input with an error, so the others still run.
 */
export async function findInputs(
  paths: string[],
  outputFolder?: string,
  isWanted: (path: string) => boolean = hasMediaExtension,
): Promise<Search> {
  const realOutputFolder = outputFolder && (await realpath(outputFolder).catch(() => undefined));
  const seen = new Set<string>();
  const passedOver: PassedOver = { other: [], hidden: [], results: [] };
  const passOver = (reason: keyof PassedOver, path: string): Input[] => {
    // One that is also named is an input after all.
    if (!paths.includes(path)) passedOver[reason].push(path);
    return [];
  };

  async function visit(path: string, depth: number): Promise<Input[]> {
    const named = depth === 0;
    if (!named && HIDDEN.test(basename(path))) return passOver('hidden', path);
    const wanted = named || isWanted(path);
    try {
      const realPath = await realpath(path);
      if (seen.has(realPath)) return [];
      const entry = await stat(realPath);
      if (!entry.isDirectory()) {
        if (!named && (!wanted || !entry.isFile() || (await isSourceCode(path)))) return passOver('other', path);
        seen.add(realPath);
        await access(realPath, constants.R_OK);
        return [{ path, realPath, depth }];
      }
      if (!named && realPath === realOutputFolder) return passOver('results', path);
      seen.add(realPath);
      const found: Input[] = [];
      for (const name of (await readdir(path)).sort(byName)) found.push(...(await visit(join(path, name), depth + 1)));
      if (found.length > 0 || !named) return found;
      return [{ path, error: new StemhouseError('not_found', 'The folder holds no audio or video files.') }];
    } catch (cause) {
      const matters = wanted || (cause as NodeJS.ErrnoException).code === 'EACCES';
      return matters ? [unreadable(path, cause)] : passOver('other', path);
    }
  }

  const inputs: Input[] = [];
  for (const path of paths) inputs.push(...(await visit(path, 0)));
  return { inputs, passedOver };
}

/** Such as ` 3 passed over: 2 not audio or video (a.jpg, b.txt), 1 hidden (.git).` Empty if nothing was. */
export function describePassedOver({ other, hidden, results }: PassedOver): string {
  const groups = Object.entries({ 'not audio or video': other, hidden, 'from an earlier run': results });
  const parts = groups
    .filter(([, paths]) => paths.length > 0)
    .map(([reason, paths]) => {
      const examples = paths.slice(0, 3).map((path) => basename(path));
      return `${paths.length} ${reason} (${examples.join(', ')}${paths.length > 3 ? ', …' : ''})`;
    });
  return parts.length > 0 ? ` ${other.length + hidden.length + results.length} passed over: ${parts.join(', ')}.` : '';
}
