import { stat } from 'node:fs/promises';
import { attemptPrefix, type ObjectStorage, type Piece } from '#platform';
import type { TaskContext } from '../tasks/task-handler.ts';
import { layOutZip, measureEntries, type ZipEntry } from './zip-layout.ts';

export interface StoredObject {
  objectKey: string;
  sizeBytes: number;
}

/** Writes under the attempt's own prefix, where nothing is visible to users until it is published. */
export class AttemptOutput {
  readonly #prefix: string;
  readonly #keysByPath = new Map<string, string>();

  constructor(
    private readonly storage: ObjectStorage,
    private readonly context: TaskContext,
  ) {
    const { kind, storagePrefix, attempt } = context.lease;
    if (!storagePrefix) throw new Error(`A ${kind} task has no place for outputs.`);
    this.#prefix = attemptPrefix(storagePrefix, attempt);
  }

  async storeFile(name: string, path: string, contentType: string): Promise<StoredObject> {
    const stored = await this.#store(name, [{ path, sizeBytes: (await stat(path)).size }], contentType);
    this.#keysByPath.set(path, stored.objectKey);
    return stored;
  }

  /** Most of a file that was stored before is copied within storage, and not sent again. */
  async storeZip(name: string, entries: ZipEntry[]): Promise<StoredObject> {
    const measured = await measureEntries(entries, this.context.signal);
    const pieces = layOutZip(measured.map((entry) => ({ ...entry, storedAs: this.#keysByPath.get(entry.path) })));
    return this.#store(name, pieces, 'application/zip');
  }

  async #store(name: string, pieces: Piece[], contentType: string): Promise<StoredObject> {
    const { signal, throughOutages } = this.context;
    const objectKey = this.#prefix + name;
    return {
      objectKey,
      sizeBytes: await throughOutages(() => this.storage.uploadPieces(objectKey, pieces, contentType, signal)),
    };
  }
}
