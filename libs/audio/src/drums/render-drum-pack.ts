import { writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cutOf, type KitVoice, type PackHit, playKitInto } from '#domain';
import { type AudioBlock, type AudioStream, frameCount } from '../dsp/audio-block.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio } from '../input/decode-audio.ts';
import { type MediaInfo, probeMedia } from '../input/probe-media.ts';
import { chooseEncoding, type Encoding, peakCeiling, throwEncodeFailure } from '../output/encoding.ts';
import { quantizeTogether } from '../output/quantize.ts';
import { createScratchFolder } from '../output/scratch-folder.ts';
import { wavHeader } from '../output/wav-encoder.ts';
import { writeSignals } from '../output/write-signals.ts';
import type { DrumPackRequest, PackFile, RenderedDrumPack, RenderStage } from './drum-types.ts';
import { Pacer } from './pacing.ts';
import { synthesiseAlternate } from './pack/alternate.ts';
import { ClipSource } from './pack/clip-source.ts';
import { manifestText } from './pack/manifest.ts';
import { midiFile } from './pack/midi-file.ts';
import { publishPack, zipPack } from './pack/pack-folder.ts';
import {
  alternatePath,
  CLIP_FOLDERS,
  hasAlternate,
  PACK_FILES,
  playedClusters,
  playedHits,
  samplePath,
} from './pack/pack-layout.ts';
import { drumsAlone, drumsInSong, type KitPlayer } from './pack/rebuild.ts';
import { sfzKit } from './pack/sfz-kit.ts';

const STAGE_SHARES: Record<RenderStage, number> = { samples: 0.15, hits: 0.3, rebuild: 0.25, zip: 0.3 };

/** Writes the audio of a pack that has hits. */
class PackAudioWriter {
  readonly files: PackFile[] = [];
  /** Below 1 only for lossy or surround audio that decodes past full scale. */
  readonly clipGain: number;
  readonly #request: DrumPackRequest;
  readonly #pacer: Pacer<RenderStage>;
  readonly #source: ClipSource;
  readonly #encoding: Encoding;
  readonly #folder: string;
  readonly #voices = new Map<number, KitVoice>();

  constructor(
    request: DrumPackRequest,
    pacer: Pacer<RenderStage>,
    source: ClipSource,
    encoding: Encoding,
    folder: string,
  ) {
    this.#request = request;
    this.#pacer = pacer;
    this.#source = source;
    this.#encoding = encoding;
    this.#folder = folder;
    this.clipGain = encoding.sampleFormat === 'f32' ? 1 : 1 / Math.max(1, source.peak);
  }

  async writeSamples(): Promise<void> {
    const { pack } = this.#request;
    const clusters = playedClusters(pack);
    for (const [index, cluster] of clusters.entries()) {
      const { id, sample } = cluster;
      let played = this.#source.cut(sample);
      await this.#writeClip({ name: samplePath(cluster), role: 'sample', cluster: id }, this.#encode(played));
      if (hasAlternate(pack, cluster)) {
        const hits = pack.hits.filter((hit) => hit.cluster === id && !hit.suppressed);
        const alternate = await synthesiseAlternate(this.#source, sample, hits, () => this.#pacer.breathe());
        await this.#writeClip(
          { name: alternatePath(cluster), role: 'alternate', cluster: id },
          this.#encode(alternate, Infinity),
        );
        if (sample.use_alternate) played = alternate;
      }
      this.#voices.set(id, { sample, audio: played });
      this.#pacer.report((index + 1) / clusters.length);
    }
  }

  async writeHits(): Promise<void> {
    const { pack } = this.#request;
    const hits = playedHits(pack);
    this.#pacer.enter('hits');
    let last: { hit: PackHit; bytes: Buffer } | undefined;
    for (const [index, { hit, path }] of hits.entries()) {
      // Instruments struck together are mostly the same cut.
      if (last?.hit.time !== hit.time || last.hit.length_seconds !== hit.length_seconds) {
        last = { hit, bytes: this.#encode(this.#source.cut(cutOf(hit, pack.duration_seconds))) };
      }
      await this.#writeClip({ name: path, role: 'hit' }, last.bytes);
      this.#pacer.report((index + 1) / hits.length);
    }
  }

  async writeRebuilds(stem: MediaInfo): Promise<void> {
    const { pack, songPath, stemGain = 1, signal } = this.#request;
    const { sampleRate, channels } = this.#source;
    const playInto: KitPlayer = (block, startFrame, gain) =>
      playKitInto(block, { startFrame, sampleRate, gain }, pack.hits, this.#voices);
    this.#pacer.enter('rebuild');
    await this.#writeTrack('rebuild', drumsAlone(playInto, channels, stem.frames), this.#encoding, stem.frames);
    if (songPath === undefined) return;

    const song = this.#request.songMedia ?? (await probeMedia(songPath, { maxDurationSeconds: Infinity, signal }));
    const encoding = chooseEncoding({ format: 'wav', sample_rate: stem.sampleRate }, song);
    const frames = resampledLength(song.frames, song.sampleRate, stem.sampleRate);
    const resampling = { channels: encoding.channels, fromRate: song.sampleRate, toRate: stem.sampleRate, frames };
    const stream = resample(decodeAudio(songPath, song, { signal }), resampling);
    await this.#writeTrack('rebuild_in_song', drumsInSong(playInto, stream, this.#source, stemGain), encoding, frames);
  }

  async #writeTrack(
    role: 'rebuild' | 'rebuild_in_song',
    stream: AudioStream,
    encoding: Encoding,
    frames: number,
  ): Promise<void> {
    const files = [{ path: join(this.#folder, PACK_FILES[role]), tags: { text: new Map<string, string>() } }];
    await writeSignals(stream, { files, encoding, frames, signal: this.#request.signal });
    this.files.push({ name: PACK_FILES[role], role });
    this.#pacer.report(role === 'rebuild' && this.#request.songPath !== undefined ? 0.4 : 1);
  }

  /** The clip goes no higher than `peak`. */
  #encode(clip: AudioBlock, peak = this.#source.peak): Buffer {
    const encoding = this.#encoding;
    // Only an average, or a sample at the very top of the scale, meets this limit.
    const limit = peakCeiling(encoding) / this.clipGain;
    const limited =
      peak < limit ? clip : clip.map((samples) => samples.map((sample) => Math.max(-limit, Math.min(limit, sample))));
    const samples = quantizeTogether([limited], this.clipGain, encoding.sampleFormat)[0]!;
    const padding = Buffer.alloc(samples.length % 2);
    return Buffer.concat([wavHeader(encoding, frameCount(clip), padding.length), samples, padding]);
  }

  async #writeClip(file: PackFile, bytes: Buffer): Promise<void> {
    try {
      // There are thousands, and three trips to the thread pool take longer than writing one.
      writeFileSync(join(this.#folder, file.name), bytes);
    } catch (error) {
      throwEncodeFailure(error);
    }
    this.files.push(file);
    await this.#pacer.breathe();
  }
}

async function writeAudio(
  request: DrumPackRequest,
  pacer: Pacer<RenderStage>,
  folder: string,
): Promise<{ files: PackFile[]; clipGain: number }> {
  const { drumsPath, options, signal } = request;
  const media = request.drumsMedia ?? (await probeMedia(drumsPath, { maxDurationSeconds: Infinity, signal }));
  const encoding = chooseEncoding({ format: 'wav' }, media);
  await using source = await ClipSource.create(
    decodeAudio(drumsPath, media, { signal }),
    join(folder, 'spool'),
    encoding,
  );
  for (const name of CLIP_FOLDERS) await mkdir(join(folder, name)).catch(throwEncodeFailure);
  const writer = new PackAudioWriter(request, pacer, source, encoding, folder);
  await writer.writeSamples();
  if (!options.selected_only) {
    await writer.writeHits();
    await writer.writeRebuilds(media);
  }
  return writer;
}

/** Writes a pack's files. An empty pack is only its manifest. A call that fails or is aborted leaves the folder as it was. */
export async function renderDrumPack(request: DrumPackRequest): Promise<RenderedDrumPack> {
  const { pack, options, outputDirectory, zip = true, signal } = request;
  const pacer = new Pacer(STAGE_SHARES, request);
  pacer.enter('samples');
  await using scratch = await createScratchFolder(outputDirectory);
  const hasHits = playedClusters(pack).length > 0;
  const { files, clipGain } = hasHits ? await writeAudio(request, pacer, scratch.path) : { files: [], clipGain: 1 };

  pacer.enter('zip');
  const write = async (role: 'midi' | 'sfz' | 'manifest', content: string | Buffer): Promise<void> => {
    await writeFile(join(scratch.path, PACK_FILES[role]), content).catch(throwEncodeFailure);
    files.push({ name: PACK_FILES[role], role });
  };
  if (hasHits) {
    await write('midi', midiFile(pack, options.quantize));
    await write('sfz', sfzKit(pack));
  }
  await write('manifest', manifestText(pack, options, files, clipGain));
  if (zip) {
    await zipPack(scratch.path, files, signal).catch((error: unknown) => {
      signal?.throwIfAborted();
      throwEncodeFailure(error);
    });
    files.push({ name: PACK_FILES.zip, role: 'zip' });
  }
  signal?.throwIfAborted();
  await publishPack(scratch.path, outputDirectory, files).catch(throwEncodeFailure);
  return { files, timings: pacer.finish() };
}
