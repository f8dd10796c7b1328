import { access, constants, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasMediaExtension, StemhouseError } from '#audio/separation';

export type Input = { path: string; realPath: string } | { path: string; error: StemhouseError };

const byName = new Intl.Collator('en', { numeric: true }).compare;

function unreadable(path: string, cause: unknown): Input {
  const denied = (cause as NodeJS.ErrnoException).code === 'EACCES';
  const error = denied
    ? new StemhouseError('forbidden', 'Permission to read it was denied.')
    : new StemhouseError('not_found', 'No such file or folder.');
  return { path, error };
}

/**
 * Expands folders, at any depth and in name order, leaving out hidden entries and the output folder. A file that is
 * reached twice counts once. A path that cannot be used becomes an input with an error, so the others still run.
 */
export async function findInputs(
  paths: string[],
  outputFolder?: string,
  isWanted: (path: string) => boolean = hasMediaExtension,
): Promise<Input[]> {
  const realOutputFolder = outputFolder && (await realpath(outputFolder).catch(() => undefined));
  const seen = new Set<string>();

  async function visit(path: string, named: boolean): Promise<Input[]> {
    const wanted = named || isWanted(path);
    try {
      const realPath = await realpath(path);
      const isFolder = (await stat(realPath)).isDirectory();
      if (seen.has(realPath) || (isFolder ? !named && realPath === realOutputFolder : !wanted)) return [];
      seen.add(realPath);
      if (!isFolder) {
        await access(realPath, constants.R_OK);
        return [{ path, realPath }];
      }
      const found: Input[] = [];
      for (const name of (await readdir(path)).sort(byName)) {
        if (!name.startsWith('.')) found.push(...(await visit(join(path, name), false)));
      }
      if (found.length > 0 || !named) return found;
      return [{ path, error: new StemhouseError('not_found', 'The folder holds no audio or video files.') }];
    } catch (cause) {
      return wanted || (cause as NodeJS.ErrnoException).code === 'EACCES' ? [unreadable(path, cause)] : [];
    }
  }

  const inputs: Input[] = [];
  for (const path of paths) inputs.push(...(await visit(path, true)));
  return inputs;
}
