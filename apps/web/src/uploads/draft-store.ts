import { ApiError, type Asset, NetworkError, newIdempotencyKey, ProcessingError, type Schemas } from '#client';
import type { AudioSelection } from '#domain';
import { api, describeError, formatBytes, remembered, stemhouse } from '#ui';
import { keptFiles } from './kept-files.ts';
import { sendPart } from './send-part.ts';

/** A file on its way to becoming a job. */
export interface Draft {
  id: string;
  addedAtMs: number;
  filename: string;
  sizeBytes: number;
  /** `needs_file`: the page was reloaded, and no copy of the file was kept. `failed` can be retried, `refused` cannot. */
  stage: 'waiting' | 'uploading' | 'reconnecting' | 'checking' | 'ready' | 'needs_file' | 'failed' | 'refused';
  sentBytes: number;
  peaks: number[];
  /** With name and size, tells the same file from an edited one. */
  modifiedAtMs?: number;
  uploadId?: string | undefined;
  asset?: Asset;
  selection?: AudioSelection;
  error?: string | undefined;
  errorCode?: string | undefined;
}

const UPLOADS_AT_ONCE = 2;
const MOVING_STAGES = new Set<Draft['stage']>(['waiting', 'uploading', 'reconnecting', 'checking']);

export const isUploading = ({ stage }: Draft): boolean => MOVING_STAGES.has(stage);

const isSameFile = (draft: Draft, file: File): boolean =>
  draft.filename === file.name && draft.sizeBytes === file.size && draft.modifiedAtMs === file.lastModified;

/** One user's drafts. It lives outside the pages, so uploads go on during navigation, and it outlives a reload. */
export class DraftStore {
  readonly #keyPrefix: string;
  readonly #listeners = new Set<() => void>();
  readonly #files = new Map<string, File>();
  readonly #transfers = new Map<string, AbortController>();
  #drafts: Draft[];
  #sketching = Promise.resolve();

  constructor(userId: string) {
    // A key for each draft keeps two tabs from overwriting each other's.
    this.#keyPrefix = `draft.${userId}.`;
    const stored = remembered.keys(this.#keyPrefix).map((key) => remembered.get(key) as Draft);
    this.#drafts = stored.sort((a, b) => a.addedAtMs - b.addedAtMs);
    for (const draft of stored) if (isUploading(draft) || draft.stage === 'failed') void this.#restore(draft.id);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly list = (): Draft[] => this.#drafts;

  addFiles(files: Iterable<File>, limits: Schemas['PlanLimits']): void {
    for (const file of files) {
      const earlier = this.#drafts.find((draft) => isSameFile(draft, file));
      if (earlier && (isUploading(earlier) || earlier.stage === 'ready')) continue;
      const { id } =
        earlier ?? this.#create({ filename: file.name, sizeBytes: file.size, modifiedAtMs: file.lastModified });
      if (file.size > limits.max_upload_bytes) {
        const error = `This file is ${formatBytes(file.size)}, and your plan allows ${formatBytes(limits.max_upload_bytes)}.`;
        this.#update(id, { stage: 'refused', error, errorCode: 'file_too_large' });
        continue;
      }
      void keptFiles.keep(id, file);
      this.#begin(id, file);
    }
  }

  /** A file from the library, to be separated again. */
  addAsset(asset: Asset, selection?: AudioSelection): void {
    const { id } =
      this.#drafts.find((draft) => draft.asset?.asset_id === asset.asset_id) ??
      this.#create({ filename: asset.filename, sizeBytes: asset.size_bytes, stage: 'ready', asset });
    if (selection) this.select(id, selection);
  }

  /** Takes no other options, so a job's whole `config` will do. */
  select(id: string, { audio_track, start_seconds, end_seconds }: AudioSelection): void {
    this.#update(id, { selection: { audio_track, start_seconds, end_seconds } });
  }

  retry(id: string): void {
    this.#update(id, { stage: 'waiting', error: undefined, errorCode: undefined });
    this.#startWaiting();
  }

  /** Discards an unfinished upload. A finished one stays in the library. */
  remove(id: string): void {
    const draft = this.#find(id);
    this.#transfers.get(id)?.abort();
    if (draft?.uploadId && draft.stage !== 'ready' && draft.stage !== 'checking') {
      // If this does not arrive, the upload expires by itself.
      api.DELETE('/v1/uploads/{id}', { params: { path: { id: draft.uploadId } } }).catch(() => undefined);
    }
    this.#releaseFile(id);
    remembered.set(this.#keyPrefix + id, undefined);
    this.#publish(this.#drafts.filter((other) => other.id !== id));
  }

  removeAsset(assetId: string): void {
    for (const { id, asset } of this.#drafts) if (asset?.asset_id === assetId) this.remove(id);
  }

  #create(fields: Pick<Draft, 'filename' | 'sizeBytes'> & Partial<Draft>): Draft {
    const addedAtMs = Math.max(Date.now(), (this.#drafts.at(-1)?.addedAtMs ?? 0) + 1);
    const draft: Draft = { id: newIdempotencyKey(), addedAtMs, stage: 'waiting', sentBytes: 0, peaks: [], ...fields };
    remembered.set(this.#keyPrefix + draft.id, draft);
    this.#publish([...this.#drafts, draft]);
    return draft;
  }

  async #restore(id: string): Promise<void> {
    const file = await keptFiles.find(id);
    if (!file) {
      this.#update(id, { stage: 'needs_file' });
      return;
    }
    this.#begin(id, file);
  }

  #begin(id: string, file: File): void {
    if (!this.#find(id)) return;
    this.#files.set(id, file);
    // One after another, so that a drop of a whole album does not open as many decoders.
    if (this.#find(id)?.peaks.length === 0) this.#sketching = this.#sketching.then(() => this.#sketch(id, file));
    this.retry(id);
  }

  #startWaiting(): void {
    for (const draft of this.#drafts) {
      const file = this.#files.get(draft.id);
      if (draft.stage !== 'waiting' || !file || this.#transfers.has(draft.id)) continue;
      if (this.#transfers.size >= UPLOADS_AT_ONCE) return;
      void this.#upload(draft, file);
    }
  }

  async #upload({ id, uploadId: resumeId }: Draft, file: File): Promise<void> {
    const transfer = new AbortController();
    this.#transfers.set(id, transfer);
    this.#update(id, { stage: 'uploading' });
    try {
      const asset = await stemhouse.upload(file, {
        signal: transfer.signal,
        resumeId,
        sendPart,
        onStart: (uploadId) => this.#update(id, { uploadId }),
        onRetry: () => this.#update(id, { stage: 'reconnecting' }),
        onProgress: (sentBytes) =>
          this.#update(id, { sentBytes, stage: sentBytes < file.size ? 'uploading' : 'checking' }),
      });
      this.#update(id, { stage: 'ready', asset });
      this.#releaseFile(id);
    } catch (error) {
      const refused =
        error instanceof ProcessingError || (error instanceof ApiError && [400, 413, 422].includes(error.status));
      this.#update(id, { stage: refused ? 'refused' : 'failed', error: describeError(error) });
      if (refused) {
        // Resuming would only repeat the verdict, which a change of plan may have overturned.
        this.#update(id, { uploadId: undefined, sentBytes: 0, errorCode: error.code });
        this.#releaseFile(id);
      }
      if (error instanceof NetworkError) addEventListener('online', () => this.#retryIfFailed(id), { once: true });
    } finally {
      this.#transfers.delete(id);
      this.#startWaiting();
    }
  }

  #retryIfFailed(id: string): void {
    if (this.#find(id)?.stage === 'failed') this.retry(id);
  }

  async #sketch(id: string, file: File): Promise<void> {
    try {
      const { sketchPeaks } = await import('../waveform/sketch-peaks.ts');
      for await (const peaks of sketchPeaks(file)) {
        if (!this.#find(id)) return;
        this.#update(id, { peaks });
      }
    } catch {
      // The service reads more formats than a browser does, so only it may refuse a file.
    }
  }

  #releaseFile(id: string): void {
    this.#files.delete(id);
    void keptFiles.forget(id);
  }

  #find(id: string): Draft | undefined {
    return this.#drafts.find((draft) => draft.id === id);
  }

  #update(id: string, change: Partial<Draft>): void {
    const draft = this.#find(id);
    if (!draft) return;
    const updated = { ...draft, ...change };
    remembered.set(this.#keyPrefix + id, updated);
    this.#publish(this.#drafts.map((other) => (other === draft ? updated : other)));
  }

  #publish(drafts: Draft[]): void {
    this.#drafts = drafts;
    for (const listener of this.#listeners) listener();
  }
}
