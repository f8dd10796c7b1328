import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { attemptPrefix, type ObjectStorage } from '#platform';
import type { TaskContext } from '../tasks/task-handler.ts';
import { zipStream } from './zip-stream.ts';

export interface StoredObject {
  objectKey: string;
  sizeBytes: number;
}

/** Writes under the attempt's own prefix, where nothing is visible to users until it is published. */
export class AttemptOutput {
  readonly #prefix: string;

  constructor(
    private readonly storage: ObjectStorage,
    private readonly context: TaskContext,
  ) {
    const { kind, storagePrefix, attempt } = context.lease;
    if (!storagePrefix) throw new Error(`A ${kind} task has no place for outputs.`);
    this.#prefix = attemptPrefix(storagePrefix, attempt);
  }

  storeFile(name: string, path: string, contentType: string): Promise<StoredObject> {
    return this.#store(name, () => createReadStream(path, { highWaterMark: 1024 * 1024 }), contentType);
  }

  storeZip(name: string, entries: { name: string; path: string }[]): Promise<StoredObject> {
    return this.#store(name, () => zipStream(entries), 'application/zip');
  }

  async #store(name: string, open: () => Readable, contentType: string): Promise<StoredObject> {
    const { signal, throughOutages } = this.context;
    const objectKey = this.#prefix + name;
    return {
      objectKey,
      sizeBytes: await throughOutages(() => this.storage.upload(objectKey, open(), contentType, signal)),
    };
  }
}
