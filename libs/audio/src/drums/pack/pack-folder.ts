import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { PackFile } from '../drum-types.ts';
import { CLIP_FOLDERS, CLIP_NAME, PACK_FILES } from './pack-layout.ts';

/** Stored without compression: audio barely shrinks. */
export async function zipPack(folder: string, files: PackFile[], signal: AbortSignal | undefined): Promise<void> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  for (const { name } of files) zip.addFile(join(folder, name), name, { compress: false });
  zip.end();
  await pipeline(output, createWriteStream(join(folder, PACK_FILES.zip)), { signal });
}

async function removeEarlierPack(folder: string): Promise<void> {
  for (const name of Object.values(PACK_FILES)) await rm(join(folder, name), { force: true });
  for (const clips of CLIP_FOLDERS.map((name) => join(folder, name))) {
    for (const name of await readdir(clips).catch(() => [])) if (CLIP_NAME.test(name)) await rm(join(clips, name));
    // It stays if someone keeps files of their own in it.
    await rmdir(clips).catch(() => undefined);
  }
}

/** Moves finished files into place. The manifest goes first and comes last, so a folder that has one is whole. */
export async function publishPack(scratch: string, folder: string, files: PackFile[]): Promise<void> {
  await removeEarlierPack(folder);
  for (const parent of new Set(files.map(({ name }) => dirname(name))))
    await mkdir(join(folder, parent), { recursive: true });
  const names = files.map(({ name }) => name).filter((name) => name !== PACK_FILES.manifest);
  for (const name of [...names, PACK_FILES.manifest]) await rename(join(scratch, name), join(folder, name));
}
