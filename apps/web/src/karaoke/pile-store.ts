import type { Asset, Schemas } from '#client';
import {
  baseName,
  type DetailName,
  holdsTimedLyrics,
  INDEX_FILE_NAMES,
  INDEX_KINDS,
  type IndexKind,
  MAX_LYRICS_BYTES,
  pileRole,
  readLyrics,
  type StemName,
} from '#domain';
import { api, describeError, formatBytes, remembered, stemhouse } from '#ui';
import { sendPart } from '../uploads/send-part.ts';
import type { PickedFile } from './picked-files.ts';

export interface PileItem {
  id: string;
  /** With the folders that it was dropped in. */
  path: string;
  /** Undefined until it has been uploaded and accepted. */
  asset?: Asset;
  percentSent?: number;
  error?: string;
  stem?: { jobId: string; name: StemName };
  /** Of lyrics: the audio that they name, or the track that they were chosen for. */
  audioFileName?: string | undefined;
  forTrack?: string | undefined;
  /** As typed. */
  edits?: Partial<Record<DetailName, string>>;
}

/** A small file that the page reads itself. */
export interface KeptText {
  name: string;
  base64: string;
}

export interface Pile {
  items: PileItem[];
  sheet?: KeptText | undefined;
  index?: (KeptText & { kind: IndexKind }) | undefined;
}

type Limits = Schemas['Profile']['limits'];

const UPLOADS_AT_ONCE = 3;
/** In base64, it has to fit in a request beside the tracks. */
const MAX_KEPT_TEXT_BYTES = 600_000;

export const bytesOf = ({ base64 }: KeptText): Uint8Array =>
  Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));

async function keep(file: File): Promise<KeptText> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { name: file.name, base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) };
}

function namedAudio(lyrics: Uint8Array): string | undefined {
  try {
    return readLyrics(lyrics).audioFileName;
  } catch {
    return undefined; // The export says what is wrong with them.
  }
}

/** The files of the next export. Uploads go on while other pages are shown, and what has arrived survives a reload. */
export class PileStore {
  readonly #storageKey: string;
  readonly #listeners = new Set<() => void>();
  readonly #waiting = new Map<string, File>();
  readonly #transfers = new Map<string, AbortController>();
  #pile: Pile;

  constructor(userId: string) {
    this.#storageKey = `pile.${userId}`;
    this.#pile = (remembered.get(this.#storageKey) as Pile | undefined) ?? { items: [] };
    addEventListener('beforeunload', (event) => this.#transfers.size > 0 && event.preventDefault());
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly snapshot = (): Pile => this.#pile;

  /** Returns the names of the files that were of no use. */
  async addFiles(files: PickedFile[], limits: Limits, forTrack?: string): Promise<string[]> {
    const ignored: string[] = [];
    for (const picked of files.filter(({ path }) => pileRole(path) !== 'litter')) {
      // A file that has been moved since it was picked cannot be read.
      if (!(await this.#addFile(picked, limits, forTrack).catch(() => false))) ignored.push(baseName(picked.path));
    }
    return ignored;
  }

  addItem(item: Omit<PileItem, 'id'>): string {
    const id = crypto.randomUUID();
    this.change({ items: [...this.#pile.items, { ...item, id }] });
    return id;
  }

  update(id: string, changes: Partial<PileItem>): void {
    this.change({ items: this.#pile.items.map((item) => (item.id === id ? { ...item, ...changes } : item)) });
  }

  /** What has been uploaded stays in the library. */
  remove(ids: string[]): void {
    for (const id of ids) {
      this.#waiting.delete(id);
      this.#transfers.get(id)?.abort();
    }
    this.change({ items: this.#pile.items.filter(({ id }) => !ids.includes(id)) });
  }

  /** Marks the files that have been deleted from the library since they were added. */
  async markDeleted(): Promise<void> {
    for (const { id, asset } of this.#pile.items) {
      const answer = asset && (await api.GET('/v1/assets/{id}', { params: { path: { id: asset.asset_id } } }));
      if (answer?.response.status === 404) this.update(id, { error: 'It has been deleted from your library.' });
    }
  }

  clear(): void {
    this.remove(this.#pile.items.map(({ id }) => id));
    this.change({ sheet: undefined, index: undefined });
  }

  change(changes: Partial<Pile>): void {
    this.#pile = { ...this.#pile, ...changes };
    remembered.set(this.#storageKey, { ...this.#pile, items: this.#pile.items.filter(({ asset }) => asset) });
    for (const listener of this.#listeners) listener();
  }

  async #addFile({ path, file }: PickedFile, limits: Limits, forTrack: string | undefined): Promise<boolean> {
    const role = forTrack ? 'lyrics' : (pileRole(path) ?? (/^(audio|video)\//.test(file.type) ? 'audio' : undefined));
    const kind = INDEX_KINDS.find((candidate) => INDEX_FILE_NAMES[candidate] === file.name.toLowerCase());
    if (!forTrack && (kind ?? role === 'sheet')) {
      if (file.size > MAX_KEPT_TEXT_BYTES) return false;
      this.change(kind ? { index: { ...(await keep(file)), kind } } : { sheet: await keep(file) });
      return true;
    }
    const lyrics =
      role === 'lyrics' ? new Uint8Array(await file.slice(0, MAX_LYRICS_BYTES + 1).arrayBuffer()) : undefined;
    if (!role || (lyrics && !holdsTimedLyrics(lyrics))) return false;

    // Dropping a file again replaces it, which is also how a failed upload is repeated.
    const replaced = this.#pile.items.filter((item) =>
      forTrack ? item.forTrack === forTrack : item.path === path && !item.stem && !item.forTrack,
    );
    const same = forTrack
      ? undefined
      : replaced.find(({ asset, error }) => asset?.size_bytes === file.size && !error && !lyrics);
    if (same) return true;
    this.remove(replaced.map(({ id }) => id));
    const id = this.addItem({ path, forTrack, audioFileName: lyrics && namedAudio(lyrics) });
    if (file.size > limits.max_upload_bytes) {
      this.update(id, { error: `It is over your plan’s limit of ${formatBytes(limits.max_upload_bytes)}.` });
    } else if (role !== 'proprietary') {
      this.#waiting.set(id, file);
      this.#startUploads();
    }
    return true;
  }

  #startUploads(): void {
    for (const [id, file] of this.#waiting) {
      if (this.#transfers.size >= UPLOADS_AT_ONCE) return;
      this.#waiting.delete(id);
      void this.#upload(id, file);
    }
  }

  async #upload(id: string, file: File): Promise<void> {
    const transfer = new AbortController();
    this.#transfers.set(id, transfer);
    let shown: number | undefined;
    const onProgress = (sentBytes: number): void => {
      const percentSent = 10 * Math.floor((10 * sentBytes) / file.size);
      if (percentSent !== shown) this.update(id, { percentSent: (shown = percentSent) });
    };
    try {
      this.update(id, { asset: await stemhouse.upload(file, { signal: transfer.signal, sendPart, onProgress }) });
    } catch (error) {
      this.update(id, { error: describeError(error) });
    } finally {
      this.#transfers.delete(id);
      this.#startUploads();
    }
  }
}
