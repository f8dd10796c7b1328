import { createHash, hash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { link, mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** A file that is written once and never changed. An object is one of these, or one for each of its parts. */
export interface StoredBlob {
  id: string;
  sizeBytes: number;
  md5: string;
}

/** Bytes of a file, from `start` to `end` inclusive. */
interface Slice {
  path: string;
  start: number;
  end: number;
}

/** Such a blob is a folder of hard links to other blobs' files, each named `<order>-<start>-<end>`. */
const LINKED_PREFIX = 'linked-';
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
    for await (const { path, start, end } of this.slicesOf(blobs, first, last)) {
      yield* createReadStream(path, { start, end, highWaterMark: BUFFER_BYTES });
    }
  }

  /** A blob of the bytes that `read` would give. It takes no space, and its `md5` is only a name, as S3 allows. */
  async copy(blobs: readonly StoredBlob[], first: number, last: number): Promise<StoredBlob> {
    const id = LINKED_PREFIX + randomUUID();
    try {
      await mkdir(this.pathOf(id), { mode: 0o700 });
      let order = 0;
      for await (const { path, start, end } of this.slicesOf(blobs, first, last)) {
        await link(path, join(this.pathOf(id), `${order++}-${start}-${end}`));
      }
      return { id, sizeBytes: last - first + 1, md5: hash('md5', id) };
    } catch {
      // Some file systems have no hard links. Any other fault will be met again.
      await this.remove([id]);
      return this.write(this.read(blobs, first, last));
    }
  }

  async remove(ids: readonly string[]): Promise<void> {
    await Promise.all(ids.map((id) => rm(this.pathOf(id), { force: true, recursive: true })));
  }

  async removeAllExcept(keptIds: ReadonlySet<string>): Promise<void> {
    await this.remove((await readdir(this.directory)).filter((id) => !keptIds.has(id)));
  }

  private async *slicesOf(blobs: readonly StoredBlob[], first: number, last: number): AsyncGenerator<Slice> {
    let offset = 0;
    for (const blob of blobs) {
      if (offset > last || offset + blob.sizeBytes <= first) {
        offset += blob.sizeBytes;
        continue;
      }
      for (const { path, start, end } of await this.filesOf(blob)) {
        const slice = { path, start: start + Math.max(first - offset, 0), end: Math.min(end, start + last - offset) };
        if (slice.start <= slice.end) yield slice;
        offset += end - start + 1;
      }
    }
  }

  private async filesOf({ id, sizeBytes }: StoredBlob): Promise<Slice[]> {
    if (!id.startsWith(LINKED_PREFIX)) return [{ path: this.pathOf(id), start: 0, end: sizeBytes - 1 }];
    const names = (await readdir(this.pathOf(id))).sort((first, second) => parseInt(first) - parseInt(second));
    return names.map((name) => {
      const [, start = 0, end = 0] = name.split('-').map(Number);
      return { path: join(this.pathOf(id), name), start, end };
    });
  }

  private pathOf(id: string): string {
    return join(this.directory, id);
  }
}
