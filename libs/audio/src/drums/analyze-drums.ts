import type { DrumAnalysis, DrumStage } from '#domain';
import { MonoFeed } from '../analysis/mono-feed.ts';
import { TempoEstimator } from '../analysis/tempo-estimator.ts';
import { type AudioBlock, frameCount, peakOf } from '../dsp/audio-block.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import { probeMedia } from '../input/probe-media.ts';
import { drumTempo } from './beat-grid.ts';
import { BandSpectrogram, DRUM_RATE } from './detection/band-spectrogram.ts';
import { onsetLevel, SongLevel, withoutFaint } from './detection/bleed.ts';
import { HitClassifier } from './detection/hit-classifier.ts';
import { OnsetFinder } from './detection/onset-finder.ts';
import type { DrumAnalysisRequest, DrumSource } from './drum-types.ts';
import { Pacer } from './pacing.ts';
import { clusterHits } from './sorting/cluster-hits.ts';
import { describeHits } from './sorting/describe-hits.ts';

const STAGE_SHARES: Record<DrumStage, number> = { decode: 0.1, onsets: 0.55, classify: 0.25, cluster: 0.1 };
/** Quick mode sorts what it has heard at this time, and again each time it has heard three times as much. */
const FIRST_PARTIAL_SECONDS = 8;
const PARTIAL_GROWTH = 3;
/** -80 dBFS. */
const SILENT_PEAK = 1e-4;

type Findings = Pick<DrumAnalysis, 'duration_seconds' | 'sensitivity' | 'hits' | 'clusters' | 'empty_reason'>;

async function measureSong(
  { songPath, songMedia, stemGain = 1, signal }: DrumSource,
  pacer: Pacer<DrumStage>,
): Promise<SongLevel | undefined> {
  if (songPath === undefined) return undefined;
  const media = songMedia ?? (await probeMedia(songPath, { maxDurationSeconds: Infinity, signal }));
  const level = new SongLevel(media.sampleRate, stemGain);
  let frames = 0;
  for await (const block of decodeAudio(songPath, media, { signal })) {
    level.push(block);
    pacer.report((frames += frameCount(block)) / media.frames);
  }
  return level;
}

/** Hears a drum recording block by block, and can say at any point what it has found. */
class Listener {
  readonly #request: DrumAnalysisRequest;
  readonly #pacer: Pacer<DrumStage>;
  readonly #parts: { finder: OnsetFinder; classifier: HitClassifier; song: SongLevel | undefined };
  #peak = 0;

  constructor(
    request: DrumAnalysisRequest,
    pacer: Pacer<DrumStage>,
    parts: { finder: OnsetFinder; classifier: HitClassifier; song: SongLevel | undefined },
  ) {
    this.#request = request;
    this.#pacer = pacer;
    this.#parts = parts;
  }

  push(block: AudioBlock): void {
    this.#parts.finder.push(block);
    if (this.#peak < SILENT_PEAK) this.#peak = Math.max(...block.map(peakOf));
  }

  async sort(heardSeconds: number, isFinal: boolean): Promise<Findings> {
    const { finder, classifier, song } = this.#parts;
    const { settings } = this.#request;
    const pacer = this.#pacer;
    const enter = (stage: DrumStage): void => {
      if (isFinal) pacer.report(1);
      pacer.enter(stage);
      if (isFinal) pacer.report(0);
    };
    if (isFinal) finder.finish();
    enter('classify');
    const { onsets, sensitivity } = await classifier.classify(finder.candidates, settings.sensitivity, pacer);
    const audible = withoutFaint(onsets, await pacer.map(onsets, onsetLevel), song);
    enter('cluster');
    const hits = await describeHits(audible, heardSeconds, pacer);
    const clusters = await clusterHits(hits, settings, pacer);
    const empty_reason = hits.length > 0 ? null : this.#whyEmpty();
    return { duration_seconds: heardSeconds, sensitivity, hits, clusters, empty_reason };
  }

  #whyEmpty(): string {
    if (this.#parts.song) return 'No drums were found in the song: its drum stem holds only silence or faint bleed.';
    return this.#peak < SILENT_PEAK
      ? 'No drums were found: the recording is silent.'
      : 'No drums were found in the recording.';
  }
}

/** Finds, labels and clusters the hits of a drum recording. It reads the audio once and keeps under a second of it. */
export async function analyzeDrums(request: DrumAnalysisRequest): Promise<DrumAnalysis> {
  const { drumsPath, settings, signal, onPartial } = request;
  const pacer = new Pacer(STAGE_SHARES, request);
  pacer.enter('decode');
  const media = request.drumsMedia ?? (await probeMedia(drumsPath, { maxDurationSeconds: Infinity, signal }));
  const channels = decodedChannels(media);
  const listener = new Listener(request, pacer, {
    finder: new OnsetFinder(await BandSpectrogram.create(), channels),
    classifier: await HitClassifier.create(),
    song: await measureSong(request, pacer),
  });
  const [feed, tempo] = [new MonoFeed(DRUM_RATE), await TempoEstimator.create()];
  pacer.report(1);

  const warnings = new Set(media.warnings);
  const common = { settings, sample_rate: media.sampleRate };
  const decoded = decodeAudio(drumsPath, media, { signal, warn: (warning) => warnings.add(warning) });
  const frames = resampledLength(media.frames, media.sampleRate, DRUM_RATE);
  let [heardFrames, nextPartialSeconds] = [0, settings.mode === 'quick' ? FIRST_PARTIAL_SECONDS : Infinity];
  for await (const block of resample(decoded, { channels, fromRate: media.sampleRate, toRate: DRUM_RATE, frames })) {
    pacer.enter('onsets');
    listener.push(block);
    tempo.push(feed.convert(block));
    pacer.report((heardFrames += frameCount(block)) / frames);
    await pacer.breathe();
    if (heardFrames / DRUM_RATE >= nextPartialSeconds && heardFrames < frames) {
      nextPartialSeconds *= PARTIAL_GROWTH;
      const findings = await listener.sort(heardFrames / DRUM_RATE, false);
      await onPartial?.({ ...common, ...findings, bpm: null, warnings: [...warnings], timings: pacer.timings() });
    }
    pacer.enter('decode');
  }

  pacer.enter('onsets');
  const findings = await listener.sort(media.durationSeconds, true);
  // The estimator asks a clear pulse of sound without a key, to keep speech out. Drums have shown what they are.
  const bpm = findings.hits.length > 0 ? drumTempo(tempo.finish({ hasKey: true }), findings.hits) : null;
  return { ...common, ...findings, bpm, warnings: [...warnings], timings: pacer.finish() };
}
