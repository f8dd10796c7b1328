import { join } from 'node:path';
import type { ObjectStorage, TrackResult } from '#platform';
import type { TaskContext, Yield } from '../tasks/task-handler.ts';
import type { AttemptOutput } from './attempt-output.ts';

export interface ArchiveEntry {
  name: string;
  path: string;
}

interface Checkpoint {
  results: TrackResult[];
  stored: { name: string; objectKey: string }[];
}

/** An export's finished tracks. Their files go through the bucket only if it has to yield its turn. */
export class ExportTurns {
  /** Of the first tracks, in order. */
  readonly results: TrackResult[];
  readonly #stored: Checkpoint['stored'];
  readonly #local: ArchiveEntry[] = [];

  constructor(
    private readonly storage: ObjectStorage,
    private readonly output: AttemptOutput,
    private readonly context: TaskContext,
  ) {
    const earlier = context.lease.checkpoint as Checkpoint | null;
    this.results = [...(earlier?.results ?? [])];
    this.#stored = [...(earlier?.stored ?? [])];
  }

  add(result: TrackResult, files: ArchiveEntry[]): void {
    this.results.push(result);
    this.#local.push(...files);
  }

  async yield(): Promise<Yield> {
    const stored = [...this.#stored];
    for (const { name, path } of this.#local) {
      const { objectKey } = await this.output.storeFile(`part-${stored.length}`, path, 'application/octet-stream');
      stored.push({ name, objectKey });
    }
    return { checkpoint: { results: this.results, stored } };
  }

  /** Fetches those of earlier turns. */
  async allFiles(): Promise<ArchiveEntry[]> {
    const { scratchDirectory, signal, throughOutages } = this.context;
    const fetched: ArchiveEntry[] = [];
    for (const { name, objectKey } of this.#stored) {
      const path = join(scratchDirectory, `part-${fetched.length}`);
      await throughOutages(() => this.storage.downloadToFile(objectKey, path, signal));
      fetched.push({ name, path });
    }
    return [...fetched, ...this.#local];
  }
}
