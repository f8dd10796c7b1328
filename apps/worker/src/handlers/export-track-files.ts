import { mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { renderMix, type TrackExportRequest, type TrackSource, unpackTrack } from '#audio';
import { type ExportOptions, pricedSelection, showsGraphics } from '#domain';
import { instrumentalStems, type ObjectStorage, type Prisma } from '#platform';
import type { TaskContext } from '../tasks/task-handler.ts';
import { downloadOriginal } from './original-audio.ts';

export const TRACK_SOURCES = {
  asset: true,
  graphicsAsset: true,
  lyricsAsset: true,
  job: { select: { tracks: true, selectedSeconds: true } },
} as const;

export type TrackRecord = Prisma.ExportTrackGetPayload<{ include: typeof TRACK_SOURCES }>;

/** Fetches what one track of an export is made from. */
export class TrackFiles {
  constructor(
    private readonly storage: ObjectStorage,
    private readonly track: TrackRecord,
    private readonly workplace: Pick<TaskContext, 'scratchDirectory' | 'signal'>,
  ) {}

  async request(options: ExportOptions): Promise<Pick<TrackExportRequest, 'source' | 'options' | 'removeVocals'>> {
    const { asset, stem, graphicsAsset, lyricsAsset } = this.track;
    const needsGraphics = showsGraphics(options.format);
    const source = stem
      ? { path: await this.stem(stem), fileName: stem, ...(needsGraphics && (await this.graphicsInOriginal(options))) }
      : await downloadOriginal(this.storage, asset, this.workplace);
    if (needsGraphics && graphicsAsset) {
      source.graphicsPath ??= (await downloadOriginal(this.storage, graphicsAsset, this.workplace)).path;
    }
    if (needsGraphics && lyricsAsset) {
      source.lyricsPath = (await downloadOriginal(this.storage, lyricsAsset, this.workplace)).path;
      source.prefersLyrics = true;
    }
    const channels = stem && options.channels === 'separate' ? 'original' : options.channels;
    const { audio_track } = stem ? { audio_track: undefined } : pricedSelection(asset, options);
    return { source, options: { ...options, channels, audio_track }, removeVocals: () => this.instrumental() };
  }

  /** A stem of a ZIP or BIN keeps that file's graphics, for as long as the original is there. */
  private async graphicsInOriginal(options: ExportOptions): Promise<Partial<TrackSource>> {
    const { asset } = this.track;
    if (!asset.hasGraphics || asset.purgedAt) return {};
    const scratchFolder = await mkdtemp(join(this.workplace.scratchDirectory, 'unpacked-'));
    const original = await downloadOriginal(this.storage, asset, this.workplace);
    const { graphics, lyrics } = await unpackTrack(original, {
      ...options,
      scratchFolder,
      signal: this.workplace.signal,
    });
    const path = join(scratchFolder, 'graphics');
    await writeFile(path, graphics ?? lyrics ?? '');
    return graphics ? { graphicsPath: path } : { lyricsPath: path };
  }

  private async stem(name: string): Promise<string> {
    const objectKey = this.track.job?.tracks.find((candidate) => candidate.name === name)?.objectKey;
    if (!objectKey) throw new Error(`Job ${this.track.jobId ?? ''} has no ${name}.`);
    const path = join(this.workplace.scratchDirectory, `stem-${name}`);
    await this.storage.downloadToFile(objectKey, path, this.workplace.signal);
    return path;
  }

  private async instrumental(): Promise<string> {
    const names = instrumentalStems(this.track.job?.tracks.map(({ name }) => name) ?? []) ?? [];
    const tracks = [];
    for (const name of names) tracks.push({ path: await this.stem(name), gain: 1, name });
    const { scratchDirectory, signal } = this.workplace;
    if (tracks[0] && tracks.length === 1) return tracks[0].path;
    const outputPath = join(scratchDirectory, 'instrumental.wav');
    await renderMix({
      tracks,
      outputPath,
      format: 'wav',
      signal,
      durationSeconds: this.track.job?.selectedSeconds ?? this.track.asset.durationSeconds ?? undefined,
    });
    return outputPath;
  }
}
