import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { EXPORT_EXTENSIONS, type ExportOptions, showsGraphics, type TrackDetails } from '#domain';
import { type MediaInfo, probeMedia } from '../input/probe-media.ts';
import { readTags } from '../input/read-tags.ts';
import { throwEncodeFailure } from '../output/encoding.ts';
import { wavHeader } from '../output/wav-encoder.ts';
import type { Tags } from '../tags/tags.ts';
import { copyMp3, tagsInKey, tagsWithDetails } from './detail-tags.ts';
import { PACKET_BYTES, PACKETS_PER_SECOND } from './graphics/cdg-packets.ts';
import { composeGraphics } from './graphics/compose-graphics.ts';
import { type AudioRendering, renderAudio } from './render-audio.ts';
import { renderVideo } from './render-video.ts';
import { CD_AUDIO, writeBin } from './sources/karaoke-bin.ts';
import { writeKaraokeZip, type ZipLimits } from './sources/karaoke-zip.ts';
import { readTrackLyrics } from './sources/track-lyrics.ts';
import { type TrackSource, type UnpackedTrack, unpackTrack } from './sources/track-source.ts';

export interface TrackExportRequest {
  source: TrackSource;
  details: TrackDetails;
  options: ExportOptions;
  /** What the members of a ZIP are called. */
  memberName: string;
  /** An empty folder. The finished files are left in it. */
  scratchFolder: string;
  /** Gives the path of the same audio without its vocals. Needed when `channels` is `separate`. */
  removeVocals?: (audioPath: string, onProgress: (fraction: number) => void) => Promise<string>;
  zipLimits?: ZipLimits;
  signal: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export type GraphicsOrigin = 'source' | 'lyrics' | 'title-card' | 'video';

export interface ExportedTrack {
  /** One for each of the format's extensions, in their order. */
  paths: string[];
  durationSeconds: number;
  /** Null for a format without graphics. */
  graphics: GraphicsOrigin | null;
  warnings: string[];
}

// prettier-ignore
const AUDIO_FORMATS = {
  mp3: 'mp3', wav: 'wav', flac: 'flac', mp3g: 'mp3', 'mp3g-zip': 'mp3', wavg: 'wav', bin: 'cd', mp4: 'm4a',
} as const;
/** Rips of one track differ by a gap of a few seconds at most. */
const MAX_LENGTH_MISMATCH_SECONDS = 15;
const SEPARATION_SHARE = 0.85;

/** One track on its way to its files. */
class TrackExport {
  readonly #request: TrackExportRequest;
  readonly #track: UnpackedTrack;
  readonly #media: MediaInfo;
  readonly #sourceTags: Tags;
  readonly #tags: Tags;
  readonly #warnings: Set<string>;
  #graphicsOrigin: GraphicsOrigin | null = null;

  constructor(request: TrackExportRequest, track: UnpackedTrack, media: MediaInfo, sourceTags: Tags) {
    this.#request = request;
    this.#track = track;
    this.#media = media;
    this.#sourceTags = sourceTags;
    this.#tags = tagsInKey(tagsWithDetails(sourceTags, request.details), request.options.key_semitones);
    this.#warnings = new Set([...track.warnings, ...media.warnings, ...(sourceTags.warnings ?? [])]);
  }

  async run(): Promise<ExportedTrack> {
    await this.#writeFiles();
    return {
      paths: EXPORT_EXTENSIONS[this.#request.options.format].map((extension) => this.#path(extension)),
      durationSeconds: this.#media.durationSeconds,
      graphics: this.#graphicsOrigin,
      warnings: [...this.#warnings],
    };
  }

  async #writeFiles(): Promise<void> {
    const { options, memberName, signal } = this.#request;
    const { format } = options;
    if (format === 'mp4') return this.#writeVideo();
    const graphics = showsGraphics(format) ? this.#graphics() : undefined;
    const audio = await this.#writeAudio(AUDIO_FORMATS[format]);
    if (!graphics) return;
    if (format === 'mp3g-zip') return writeKaraokeZip(this.#path('zip'), memberName, audio, graphics);
    if (format !== 'bin') return writeFile(this.#path('cdg'), graphics).catch(throwEncodeFailure);
    const samples = createReadStream(audio, {
      start: wavHeader(CD_AUDIO, 0, 0).length,
      highWaterMark: 1 << 20,
      signal,
    });
    return writeBin(this.#path('bin'), samples, graphics, options.bin_output_byte_order);
  }

  #path(extension: string): string {
    return join(this.#request.scratchFolder, `track.${extension}`);
  }

  /** Maps a step's own progress to its stretch of the whole. */
  #progress(from: number, to: number): (fraction: number) => void {
    return (fraction) => this.#request.onProgress?.(from + (to - from) * fraction);
  }

  get #keepsSound(): boolean {
    return this.#request.options.channels === 'original' && this.#request.options.key_semitones === 0;
  }

  #graphics(): Uint8Array {
    const { details, options } = this.#request;
    const { graphics, lyrics: lyricsFile } = this.#track;
    const { durationSeconds } = this.#media;
    if (graphics) {
      this.#graphicsOrigin = 'source';
      const seconds = graphics.length / PACKET_BYTES / PACKETS_PER_SECOND;
      if (Math.abs(seconds - durationSeconds) > MAX_LENGTH_MISMATCH_SECONDS) {
        this.#warnings.add(
          `The graphics last ${Math.round(seconds)} s and the audio ${Math.round(durationSeconds)} s.`,
        );
      }
      return graphics;
    }
    const lyrics = lyricsFile && readTrackLyrics(lyricsFile, options.encoding);
    this.#graphicsOrigin = lyrics ? 'lyrics' : 'title-card';
    const { stream, warnings } = composeGraphics(lyrics?.lines ?? [], details, durationSeconds);
    const notes = lyrics?.warnings ?? ['It has no graphics and no timed lyrics, so it shows a title card.'];
    for (const warning of [...notes, ...warnings]) this.#warnings.add(warning);
    return stream;
  }

  async #writeAudio(format: AudioRendering['format'], share = 1): Promise<string> {
    const { options, removeVocals, signal } = this.#request;
    const output = { path: this.#path(format), tags: format === 'cd' ? { text: new Map() } : this.#tags };
    let path = this.#track.audioPath;
    let media = this.#media;
    if (
      format === 'mp3' &&
      media.container === 'mp3' &&
      media.codec === 'mp3' &&
      !media.decoder.filter &&
      this.#keepsSound
    ) {
      await copyMp3(path, output.path, this.#tags === this.#sourceTags ? undefined : this.#tags, signal);
      return output.path;
    }

    let done = 0;
    if (options.channels === 'separate') {
      if (!removeVocals) throw new TypeError('removeVocals is needed to separate.');
      done = SEPARATION_SHARE * share;
      path = await removeVocals(path, this.#progress(0, done));
      media = await probeMedia(path, { maxDurationSeconds: Infinity, signal });
    }
    const warn = (warning: string): void => void this.#warnings.add(warning);
    await renderAudio({ path, media, options, format, output, signal, warn, onProgress: this.#progress(done, share) });
    return output.path;
  }

  async #writeVideo(): Promise<void> {
    const { signal } = this.#request;
    const { audioPath: sourcePath, graphics, lyrics } = this.#track;
    const own = (graphics ?? lyrics) ? undefined : this.#media.video;
    if (own) this.#graphicsOrigin = 'video';
    const picture = own ?? this.#graphics();
    const { codec, container, timeline, decoder, track } = this.#media;
    // A copy would have the gaps again, and not every player keeps to timestamps.
    const isUnbroken = timeline.silences.length === 0 && !decoder.filter && !timeline.hasReset;
    const copiesAudio = this.#keepsSound && codec === 'aac' && container === 'mov' && isUnbroken;
    await renderVideo({
      sourcePath,
      picture,
      audioPath: copiesAudio ? undefined : await this.#writeAudio(AUDIO_FORMATS.mp4, 0.5),
      audioTrack: track.number,
      durationSeconds: this.#media.durationSeconds,
      output: { path: this.#path('mp4'), tags: this.#tags },
      signal,
      onProgress: this.#progress(0.5, 1),
    });
  }
}

/** Converts one track. Nothing is written outside the scratch folder, so its files appear whole or not at all. */
export async function exportTrack(request: TrackExportRequest): Promise<ExportedTrack> {
  const { source, options, scratchFolder, zipLimits, signal } = request;
  try {
    const track = await unpackTrack(source, { ...options, scratchFolder, zipLimits, signal });
    const media = await probeMedia(track.audioPath, {
      maxDurationSeconds: Infinity,
      selection: { audio_track: options.audio_track },
      signal,
    });
    return await new TrackExport(request, track, media, await readTags(track.audioPath, media, signal)).run();
  } finally {
    // Whatever an interrupted step threw, the reason is the signal's.
    signal.throwIfAborted();
  }
}
