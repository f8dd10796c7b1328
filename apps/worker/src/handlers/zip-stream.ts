import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';

/** A ZIP of files on disk, stored without compression: audio barely shrinks, and the worker's time is dear. */
export function zipStream(entries: { name: string; path: string }[]): Readable {
  const zip = new ZipFile();
  const stream = zip.outputStream as Readable;
  zip.on('error', (error: Error) => stream.destroy(error));
  // A name that starts like `a:` would be an absolute path on Windows, and ZIP tools refuse it.
  for (const { name, path } of entries) zip.addFile(path, name.replace(/^([a-z]):/i, '$1_'), { compress: false });
  zip.end();
  return stream;
}
