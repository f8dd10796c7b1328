import { ApiError, type Schemas, unwrap } from '#client';
import { type DrumCut, fadeEnds, type PackCluster } from '#domain';
import { api } from '#ui';
import { RangeLinks, type TrackLink } from '../../player/range-links.ts';
import { buildExport } from '../build-export.ts';
import { packPath } from '../pack-queries.ts';
import type { EditSession } from '../review/edit-session.ts';
import { type Channels, decodePcm, mixInto, SAMPLE_BYTES, silence, steepestRise } from './pcm.ts';
import { RecentResults } from './recent-results.ts';

type Layout = Schemas['SamplePackAudio'];
type TrackName = 'drums' | 'song';

const LINK_ORDER = ['peaks', 'drums', 'song'] as const;
const CHUNK_FRAMES = 65_536;
/** 64 MB in stereo. */
const KEPT_CHUNKS = 128;
const KEPT_CUTS = 256;
const RISE_WINDOW_SECONDS = 0.005;
/** A read is a fraction of a second's download that others may be waiting for, so none is called off. */
const NEVER = new AbortController().signal;

const fetchLayout = (id: string): Promise<Layout> => unwrap(api.GET('/v1/sample-packs/{id}/audio', packPath(id)));

const linksOf = (layout: Layout): TrackLink[] =>
  LINK_ORDER.flatMap((name) => (layout[name] ? { ...layout[name], expires_at: layout.expires_at } : []));

/** Any stretch of a pack's drums or song, exactly as stored. Only what was lately used is held, however long they are. */
export class PackAudio {
  readonly layout: Layout;
  /** Pairs of the lowest and highest sample, where 127 is the loudest of all. */
  readonly peaks: Int8Array;
  readonly #packId: string;
  readonly #links: RangeLinks;
  readonly #chunks = new RecentResults<string, Channels>(KEPT_CHUNKS);
  readonly #cuts = new RecentResults<string, Channels>(KEPT_CUTS);

  static async load(packId: string): Promise<PackAudio> {
    const layout = await fetchLayout(packId);
    const links = new RangeLinks(linksOf(layout), () => fetchLayout(packId).then(linksOf));
    const peaks = await links.read(LINK_ORDER.indexOf('peaks'), 0, Infinity, NEVER);
    return new PackAudio(packId, layout, links, new Int8Array(peaks));
  }

  private constructor(packId: string, layout: Layout, links: RangeLinks, peaks: Int8Array) {
    this.#packId = packId;
    this.layout = layout;
    this.#links = links;
    this.peaks = peaks;
  }

  get durationSeconds(): number {
    return this.layout.frames / this.layout.sample_rate;
  }

  frameAt(seconds: number): number {
    return Math.round(seconds * this.layout.sample_rate);
  }

  /** Silent before the start and after the end. */
  async read(track: TrackName, startFrame: number, frames: number): Promise<Channels> {
    const result = silence(this.layout.drums.channels, frames);
    const first = Math.floor(Math.max(0, startFrame) / CHUNK_FRAMES);
    const end = Math.ceil(Math.min(startFrame + frames, this.layout.frames) / CHUNK_FRAMES);
    const indexes = Array.from({ length: end - first }, (_, offset) => first + offset);
    const chunks = await Promise.all(indexes.map((index) => this.#chunk(track, index)));
    chunks.forEach((chunk, offset) => mixInto(result, chunk, (first + offset) * CHUNK_FRAMES - startFrame));
    return result;
  }

  /** Fetches a stretch that is about to be wanted. A failure is met again by whoever reads it. */
  prefetch(track: TrackName, startSeconds: number, endSeconds: number): void {
    const end = Math.min(this.frameAt(endSeconds), this.layout.frames) / CHUNK_FRAMES;
    for (let index = Math.floor(Math.max(0, this.frameAt(startSeconds)) / CHUNK_FRAMES); index < end; index++) {
      this.#chunk(track, index).catch(() => undefined);
    }
  }

  cut({ start_seconds, length_seconds }: DrumCut): Promise<Channels> {
    return this.#cuts.get(`${start_seconds} ${length_seconds}`, async () => {
      const audio = await this.read('drums', this.frameAt(start_seconds), Math.max(1, this.frameAt(length_seconds)));
      return fadeEnds(audio, this.layout.sample_rate);
    });
  }

  /** Averaging takes the whole cluster, so the service does it, once it has the edits so far. */
  alternate({ id, name, sample, hit_count }: PackCluster, session: EditSession): Promise<Channels> {
    const key = ['alternate', id, hit_count, sample?.start_seconds, sample?.length_seconds].join(' ');
    return this.#cuts.get(key, async () => {
      const waiting = `Averaging the hits of ${name}…`;
      session.say(waiting);
      await session.saved();
      const { files } = await buildExport(this.#packId, { quantize: null, selected_only: true });
      if (session.state().message === waiting) session.say(undefined);
      const file = files.find(({ role, cluster }) => role === 'alternate' && cluster === id);
      if (!file) throw new Error('This sample has no averaged version.');
      const response = await fetch(file.url);
      if (!response.ok) throw new ApiError(response);
      const decoder = new OfflineAudioContext(1, 1, this.layout.sample_rate);
      const audio = await decoder.decodeAudioData(await response.arrayBuffer());
      return Array.from({ length: audio.numberOfChannels }, (_, channel) => audio.getChannelData(channel));
    });
  }

  /** The attack nearest to a time, or that time itself if there is none within reach. */
  async attackNear(seconds: number, reachSeconds: number): Promise<number> {
    const windowFrames = this.frameAt(RISE_WINDOW_SECONDS);
    const startFrame = this.frameAt(seconds - reachSeconds) - windowFrames;
    const audio = await this.read('drums', startFrame, 2 * (this.frameAt(reachSeconds) + windowFrames));
    const rise = steepestRise(audio, windowFrames);
    return rise === undefined ? seconds : Math.max(0, startFrame + rise) / this.layout.sample_rate;
  }

  #chunk(name: TrackName, index: number): Promise<Channels> {
    return this.#chunks.get(`${name} ${index}`, async () => {
      const track = this.layout[name];
      if (!track) return [];
      const frameBytes = track.channels * SAMPLE_BYTES[track.sample_format];
      const byteAt = (frame: number): number =>
        track.data_offset_bytes + Math.min(frame, this.layout.frames) * frameBytes;
      const [from, to] = [byteAt(index * CHUNK_FRAMES), byteAt((index + 1) * CHUNK_FRAMES)];
      const bytes = await this.#links.read(LINK_ORDER.indexOf(name), from, to, NEVER);
      return decodePcm(bytes, track.sample_format, track.channels);
    });
  }
}
