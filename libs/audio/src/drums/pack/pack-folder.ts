import { createWriteStream, readFileSync, renameSync } from 'node:fs';
import { mkdir, readdir, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { PackFile } from '../drum-types.ts';
import { CLIP_FOLDERS, CLIP_NAME, PACK_FILES } from './pack-layout.ts';

/** Lets the next files be read while the last are written. */
const WRITE_AHEAD_BYTES = 4 << 20;

// There are thousands of hits. Trips to the thread pool would take longer than reading or moving one.
function* wholeFile(path: string): Generator<Buffer> {
  yield readFileSync(path);
}

/** Stored without compression: audio barely shrinks. */
export async function zipPack(folder: string, files: PackFile[], signal: AbortSignal | undefined): Promise<void> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): Readable => output.destroy(error);
  zip.on('error', fail);
  for (const { name, role } of files) {
    const path = join(folder, name);
    if (role !== 'hit') zip.addFile(path, name, { compress: false });
    else
      zip.addReadStreamLazy(name, { compress: false }, (give) =>
        give(null, Readable.from(wholeFile(path)).on('error', fail)),
      );
  }
  zip.end();
  await pipeline(output, createWriteStream(join(folder, PACK_FILES.zip), { highWaterMark: WRITE_AHEAD_BYTES }), {
    signal,
  });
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
  for (const name of [...names, PACK_FILES.manifest]) renameSync(join(scratch, name), join(folder, name));
}
