import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { throwEncodeFailure } from './encoding.ts';

export function removeFolder(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 5 });
}

/** A hidden folder for unfinished files. It is inside their destination, so publishing one is an atomic rename. */
export async function createScratchFolder(destination: string): Promise<AsyncDisposable & { path: string }> {
  await mkdir(destination, { recursive: true }).catch(throwEncodeFailure);
  const path = await mkdtemp(join(resolve(destination), '.stemhouse-')).catch(throwEncodeFailure);
  return { path, [Symbol.asyncDispose]: () => removeFolder(path) };
}
