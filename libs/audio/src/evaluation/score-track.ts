import { basename } from 'node:path';
import { type SeparationPlan, StemhouseError, type StemName } from '#domain';
import { addScaled, type AudioBlock, frameCount, silentBlock, splitSignals } from '../dsp/audio-block.ts';
import { zip } from '../dsp/streams.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import { probeMedia } from '../input/probe-media.ts';
import type { SeparationResult } from '../separation/separation-types.ts';
import { referenceFile, type Track } from './find-tracks.ts';
import { FrameScores } from './frame-scores.ts';

/** Files and what each is multiplied by. */
type Sum = [path: string, gain: number][];

/** In dB, and null where there is no score. */
export type StemScores = Partial<Record<StemName, number | null>>;

export interface TrackScores {
  sdr: StemScores;
  musevalSdr: StemScores;
  /** How many one-second frames `musevalSdr` rests on. */
  musevalFrames: number;
}

type Output = SeparationPlan['outputs'][number];

/** What an `other.wav` lacks, besides any guitar and piano that have files. */
const BAND = ['drums', 'bass', 'vocals'];

function workedOut(track: Track, { parts, rest }: Output): Sum | undefined {
  const { mixture, references } = track;
  const sign = rest ? -1 : 1;
  const sum: Sum = rest ? [[mixture, 1]] : [];
  for (const part of parts) {
    const file = referenceFile(track, part);
    if (file) sum.push([file, sign]);
    else if (part === 'instrumental' && references.vocals) sum.push([mixture, sign], [references.vocals, -sign]);
    else return undefined;
  }
  return sum;
}

/** The true signal for one of a plan's outputs, if the track has the files for it. */
export function referenceOf(track: Track, output: Output): Sum | undefined {
  const { references } = track;
  const own = referenceFile(track, output.name);
  if (!own) return workedOut(track, output);
  if (output.name !== 'other') return [[own, 1]];

  // `other` holds the guitar and the piano unless they are stems themselves, so both sides must agree on that.
  const splitsOther = references.guitar !== undefined || references.piano !== undefined;
  if (output.parts.includes('guitar') !== splitsOther) return workedOut(track, output);
  // A model of bass and drums alone leaves the vocals in its `other`.
  const holdsMore = output.rest && BAND.some((stem) => references[stem] && !output.parts.includes(stem));
  return (holdsMore ? workedOut(track, output) : undefined) ?? [[own, 1]];
}

/** Holds each separated stem against its true signal. All files stream side by side. */
export async function scoreTrack(
  references: Map<StemName, Sum>,
  { stems, gain, frames, sampleRate, channels }: SeparationResult,
  signal: AbortSignal | undefined,
): Promise<TrackScores> {
  const scored = stems.flatMap(({ name, path }) => {
    const reference = references.get(name);
    return reference ? [{ name, path, reference }] : [];
  });
  const paths = [...new Set(scored.flatMap(({ path, reference }) => [path, ...reference.map(([file]) => file)]))];
  const streams = [];
  for (const path of paths) {
    const media = await probeMedia(path, { maxDurationSeconds: Infinity, signal }).catch((error: unknown) => {
      if (!(error instanceof StemhouseError)) throw error;
      throw new StemhouseError(error.code, `${basename(path)}: ${error.message}`);
    });
    if (media.frames !== frames || media.sampleRate !== sampleRate || decodedChannels(media) !== channels) {
      const message = `${basename(path)} differs from the mixture in its length, sample rate or channels.`;
      throw new StemhouseError('unsupported_media', message);
    }
    streams.push(decodeAudio(path, media, { signal }));
  }

  const scores = new FrameScores({ stemCount: scored.length, sampleRate, channels });
  for await (const block of zip(streams)) {
    const signals = splitSignals(block, channels);
    const addUp = (sum: Sum): AudioBlock => {
      const total = silentBlock(channels, frameCount(block));
      for (const [path, factor] of sum) {
        for (const [channel, samples] of signals[paths.indexOf(path)]!.entries())
          addScaled(total[channel]!, samples, factor);
      }
      return total;
    };
    scores.push(
      scored.map(({ path, reference }) => ({ reference: addUp(reference), estimate: addUp([[path, 1 / gain]]) })),
    );
  }
  const { stems: figures, countedFrames } = scores.finish();
  const byStem = (figure: 'sdr' | 'musevalSdr'): StemScores =>
    Object.fromEntries(scored.map(({ name }, index) => [name, figures[index]![figure]]));
  return { sdr: byStem('sdr'), musevalSdr: byStem('musevalSdr'), musevalFrames: countedFrames };
}
