import { basename } from 'node:path';
import { type SeparationPlan, StemhouseError, type StemName } from '#domain';
import { addScaled, splitSignals, sumOfSquares } from '../dsp/audio-block.ts';
import { zip } from '../dsp/streams.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import { probeMedia } from '../input/probe-media.ts';
import type { SeparationResult } from '../separation/separation-types.ts';
import type { Track } from './find-tracks.ts';

/** Files and what each is multiplied by. */
type Sum = [path: string, gain: number][];

/** In dB. Null where the true stem is silent, since no estimate of silence has a finite score. */
export type StemScores = Partial<Record<StemName, number | null>>;

/** -90 dBFS, a little above the dither of 16 bits. */
const SILENT_POWER = 1e-9;
/** What an exact estimate scores, in place of infinity. */
const MAX_SDR_DB = 200;

/** The true signal for one of a plan's outputs, if the track has the files for it. */
export function referenceOf(
  { mixture, references }: Track,
  output: SeparationPlan['outputs'][number],
): Sum | undefined {
  const own = references[output.name];
  // `other` holds the guitar and the piano unless they are stems themselves, so both sides must agree on that.
  const splitsOther = references.guitar !== undefined || references.piano !== undefined;
  if (own && (output.name !== 'other' || output.parts.includes('guitar') === splitsOther)) return [[own, 1]];

  const sign = output.rest ? -1 : 1;
  const sum: Sum = output.rest ? [[mixture, 1]] : [];
  for (const part of output.parts) {
    const file = references[part];
    if (file) sum.push([file, sign]);
    else if (part === 'instrumental' && references.vocals) sum.push([mixture, sign], [references.vocals, -sign]);
    else return undefined;
  }
  return sum;
}

/** 10 log10 of each true stem's energy over its error's, over the whole track. All files stream side by side. */
export async function scoreTrack(
  references: Map<StemName, Sum>,
  { stems, gain, frames, sampleRate, channels }: SeparationResult,
  signal: AbortSignal | undefined,
): Promise<StemScores> {
  const scored = stems.flatMap(({ name, path }) => {
    const reference = references.get(name);
    return reference ? [{ name, path, reference, energy: 0, error: 0 }] : [];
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

  for await (const block of zip(streams)) {
    const signals = splitSignals(block, channels);
    for (const stem of scored) {
      for (let channel = 0; channel < channels; channel++) {
        const samplesOf = (path: string): Float32Array => signals[paths.indexOf(path)]![channel]!;
        const samples = new Float32Array(block[0]!.length);
        for (const [path, factor] of stem.reference) addScaled(samples, samplesOf(path), factor);
        stem.energy += sumOfSquares(samples);
        addScaled(samples, samplesOf(stem.path), -1 / gain);
        stem.error += sumOfSquares(samples);
      }
    }
  }
  return Object.fromEntries(
    scored.map(({ name, energy, error }) => [
      name,
      energy < SILENT_POWER * frames * channels ? null : Math.min(10 * Math.log10(energy / error), MAX_SDR_DB),
    ]),
  );
}
