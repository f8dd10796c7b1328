import { ApiError, NetworkError, withRetries } from '#client';

export interface TrackLink {
  url: string;
  expires_at: string;
  size_bytes: number;
}

const RENEW_BEFORE_MS = 10_000;

/** Reads byte ranges of stored tracks, and gets new links when the old ones run out. */
export class RangeLinks {
  #tracks: TrackLink[];
  #renewal: Promise<void> | undefined;
  readonly #fetchTracks: () => Promise<TrackLink[]>;

  constructor(tracks: TrackLink[], fetchTracks: () => Promise<TrackLink[]>) {
    this.#tracks = tracks;
    this.#fetchTracks = fetchTracks;
  }

  get trackCount(): number {
    return this.#tracks.length;
  }

  /** Shorter than asked at the end of the file. */
  read(track: number, fromByte: number, toByte: number, signal: AbortSignal): Promise<ArrayBuffer> {
    const attempt = async (): Promise<ArrayBuffer> => {
      const { expires_at, size_bytes } = this.#track(track);
      if (fromByte >= size_bytes) return new ArrayBuffer(0);
      if (Date.parse(expires_at) - Date.now() < RENEW_BEFORE_MS) await this.#renew();
      const headers = { range: `bytes=${fromByte}-${Math.min(toByte, size_bytes) - 1}` };
      // Chromium's cache would make ranges of one URL wait for each other.
      const get = (): Promise<Response> => fetch(this.#track(track).url, { headers, signal, cache: 'no-store' });
      let response = await get();
      // This device's clock may be wrong, so storage has the last word on expiry.
      if (response.status === 403 || response.status === 400) response = await this.#renew().then(get);
      if (response.status !== 206) throw new ApiError(response);
      return response.arrayBuffer();
    };
    const lost = (error: unknown): never => {
      throw error instanceof TypeError ? new NetworkError(error.message) : error;
    };
    return withRetries(() => attempt().catch(lost), { signal, maxRetries: 6 });
  }

  #track(index: number): TrackLink {
    const track = this.#tracks[index];
    if (!track) throw new RangeError(`There is no track ${index}.`);
    return track;
  }

  #renew(): Promise<void> {
    return (this.#renewal ??= this.#fetchTracks()
      .then((tracks) => void (this.#tracks = tracks))
      .finally(() => (this.#renewal = undefined)));
  }
}
