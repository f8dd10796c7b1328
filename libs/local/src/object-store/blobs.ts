import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** A file that is written once and never changed. An object is one of these, or one for each of its parts. */
export interface StoredBlob {
  id: string;
  sizeBytes: number;
  md5: string;
}

const BUFFER_BYTES = 256 * 1024;

/** Files have random names, so no key can name a path. */
export class Blobs {
  private readonly directory: string;

  constructor(directory: string) {
    this.directory = directory;
  }

  async write(body: AsyncIterable<Buffer>): Promise<StoredBlob> {
    const id = randomUUID();
    const md5 = createHash('md5');
    const file = createWriteStream(this.pathOf(id), { mode: 0o600, flush: true, highWaterMark: BUFFER_BYTES });
    const closed = new Promise<void>((resolve) => file.once('close', resolve));
    try {
      await pipeline(async function* () {
        for await (const chunk of body) {
          md5.update(chunk);
          yield chunk;
        }
      }, file);
    } catch (error) {
      await closed;
      await this.remove([id]);
      throw error;
    }
    return { id, sizeBytes: file.bytesWritten, md5: md5.digest('hex') };
  }

  /** The bytes from `first` to `last`, inclusive, of these blobs laid end to end. */
  async *read(blobs: readonly StoredBlob[], first: number, last: number): AsyncGenerator<Buffer> {
    let offset = 0;
    for (const { id, sizeBytes } of blobs) {
      const start = Math.max(first - offset, 0);
      const end = Math.min(last - offset, sizeBytes - 1);
      if (start <= end) yield* createReadStream(this.pathOf(id), { start, end, highWaterMark: BUFFER_BYTES });
      offset += sizeBytes;
    }
  }

  async remove(ids: readonly string[]): Promise<void> {
    await Promise.all(ids.map((id) => rm(this.pathOf(id), { force: true })));
  }

  async removeAllExcept(keptIds: ReadonlySet<string>): Promise<void> {
    await this.remove((await readdir(this.directory)).filter((id) => !keptIds.has(id)));
  }

  private pathOf(id: string): string {
    return join(this.directory, id);
  }
}
