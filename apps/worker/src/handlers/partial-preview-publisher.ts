import { stat } from 'node:fs/promises';
import type { GrowingPreview } from '#audio';
import { CONTENT_TYPES } from '#domain';
import {
  type Database,
  discardUnpublishedSnapshot,
  type ObjectStorage,
  PARTIAL_SHARE,
  type PartialState,
  pause,
  previewBytesWithin,
  publishPartialState,
  readPartialState,
  secondsInPreview,
  type Snapshot,
  snapshotKey,
} from '#platform';
import type { TaskContext } from '../tasks/task-handler.ts';

const FIRST_SECONDS = 5;
/**
 * Each snapshot is this much longer than the last, so together they come to at most four times the longest. A
 * listener never catches up with a job that runs this much faster than real time.
 */
const GROWTH = 1.5;
/** The first snapshot is the one that people wait for. */
const LOOK_AGAIN_MS = { atFirst: 100, later: 1_000 };
/** Larger files go one at a time, to bound memory. */
const SIDE_BY_SIDE_BYTES = 1024 * 1024;
/** An upload that is cut off may still land, after its clean-up. So each runs to its answer. */
const NEVER = new AbortController().signal;

/** The size of the snapshot that is due, if one is. */
export function dueSnapshotBytes(writtenBytes: number, lastBytes: number, durationSeconds: number): number | undefined {
  const limitSeconds = durationSeconds * PARTIAL_SHARE;
  const sizeBytes = previewBytesWithin(writtenBytes, limitSeconds);
  if (sizeBytes <= lastBytes || secondsInPreview(sizeBytes) < FIRST_SECONDS) return undefined;
  const isLast = sizeBytes === previewBytesWithin(Infinity, limitSeconds);
  return isLast || sizeBytes >= lastBytes * GROWTH ? sizeBytes : undefined;
}

/** Lets a job be heard while it runs. The job never waits for this, and never fails because of it. */
export class PartialPreviewPublisher implements Disposable {
  readonly #disposed = new AbortController();
  readonly #stopped: AbortSignal;
  #growing: GrowingPreview[] = [];

  constructor(
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly context: Pick<TaskContext, 'lease' | 'signal' | 'logger'>,
    private readonly durationSeconds: number,
  ) {
    this.#stopped = AbortSignal.any([context.signal, this.#disposed.signal]);
  }

  readonly offer = (growing: GrowingPreview[]): void => {
    if (this.durationSeconds * PARTIAL_SHARE < FIRST_SECONDS) return;
    const isFirst = this.#growing.length === 0;
    this.#growing = growing.map((preview, index) => ({
      ...preview,
      peaks: [...(this.#growing[index]?.peaks ?? []), ...preview.peaks],
    }));
    if (isFirst) void this.#run();
  };

  [Symbol.dispose](): void {
    this.#disposed.abort();
  }

  async #run(): Promise<void> {
    const { lease, logger } = this.context;
    let published: PartialState | undefined;
    while (!this.#stopped.aborted) {
      let isWaitingForFirst = false;
      try {
        published ??= (await readPartialState(this.database, lease.id)) ?? (await this.#begin());
        published &&= await this.#publishAfter(published);
        if (!published) return;
        isWaitingForFirst = published.snapshots.length === 0;
      } catch (error) {
        // The engine moves its files when it ends. After any other fault, Postgres knows best what was published.
        const hasMoved = (error as NodeJS.ErrnoException).code === 'ENOENT';
        if (!hasMoved) logger.warn({ err: error }, 'A partial preview could not be published');
        published = undefined;
      }
      await pause(isWaitingForFirst ? LOOK_AGAIN_MS.atFirst : LOOK_AGAIN_MS.later, this.#stopped);
    }
  }

  /** The row comes before any object, so that the job's end knows to remove what a crash leaves. */
  async #begin(): Promise<PartialState | undefined> {
    const empty = { stems: [], peaks: [], snapshots: [] };
    return (await publishPartialState(this.database, this.context.lease, empty)) ? empty : undefined;
  }

  /** Adds to what this attempt or an earlier one has published. Undefined if the lease is lost. */
  async #publishAfter(published: PartialState): Promise<PartialState | undefined> {
    const { lease } = this.context;
    const sizes = await Promise.all(this.#growing.map(async ({ path }) => (await stat(path)).size));
    const lastBytes = published.snapshots.at(-1)?.sizeBytes ?? 0;
    const sizeBytes = dueSnapshotBytes(Math.min(...sizes), lastBytes, this.durationSeconds);
    const hasNewPeaks = (this.#growing[0]?.peaks.length ?? 0) > (published.peaks[0]?.length ?? 0);
    if (sizeBytes === undefined && (lastBytes === 0 || !hasNewPeaks)) return published;

    const snapshot = sizeBytes === undefined ? undefined : { attempt: lease.attempt, sizeBytes };
    const next = {
      stems: this.#growing.map(({ name }) => name),
      peaks: hasNewPeaks ? this.#growing.map(({ peaks }) => peakBytes(peaks)) : published.peaks,
      snapshots: snapshot ? [...published.snapshots, snapshot] : published.snapshots,
    };
    let isPublished = false;
    try {
      if (snapshot) await this.#store(snapshot);
      isPublished = await publishPartialState(this.database, lease, next);
    } finally {
      if (snapshot && !isPublished) await discardUnpublishedSnapshot(this.database, lease.id, snapshot);
    }
    return isPublished ? next : undefined;
  }

  async #store(snapshot: Snapshot): Promise<void> {
    const { sizeBytes } = snapshot;
    const uploads: Promise<number>[] = [];
    for (const { name, path } of this.#growing) {
      const key = snapshotKey(this.context.lease.id, snapshot, name);
      uploads.push(this.storage.uploadPieces(key, [{ path, sizeBytes }], CONTENT_TYPES.mp3, NEVER));
      if (sizeBytes > SIDE_BY_SIDE_BYTES) await Promise.allSettled(uploads);
    }
    await Promise.allSettled(uploads);
    await Promise.all(uploads);
  }
}

export const peakBytes = (peaks: number[]): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(peaks, (peak) => Math.round(Math.min(peak, 1) * 255));
