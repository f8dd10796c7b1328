import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { EnsembleAlgorithm } from '#domain';
import { type AudioBlock, type AudioStream, BLOCK_FRAMES } from '../dsp/audio-block.ts';
import { centredStft, pairedSpectrum } from '../dsp/spectra.ts';
import type { SpectrumView } from '../dsp/stft.ts';
import { piecesWithContext } from '../dsp/streams.ts';
import { Spool } from '../output/spool.ts';
import { extreme, median, type Reducer, weightedMean } from './reducers.ts';

const FFT_SIZE = 2048;
const HOP = 1024;

/** One channel of the result: the input's channels that are combined for it. A single one passes untouched. */
export interface MemberGroup {
  channels: number[];
  weights: number[];
}

export interface Ensemble {
  algorithm: EnsembleAlgorithm;
  groups: MemberGroup[];
  /** These two describe the input. */
  channels: number;
  frames: number;
  scratchFolder: string;
}

type Combiner = (input: AudioStream, ensemble: Ensemble) => AudioStream;

function combineGroups(block: AudioBlock, groups: MemberGroup[], reduce: Reducer): AudioBlock {
  return groups.map(({ channels, weights }) => {
    const members = channels.map((channel) => block[channel]!);
    return members.length === 1 ? members[0]! : reduce(members, weights);
  });
}

function bySample(reduce: Reducer): Combiner {
  return async function* (input, { groups }) {
    for await (const block of input) yield combineGroups(block, groups, reduce);
  };
}

/** Pieces start on the whole signal's frame grid and have a window of context, so the cuts leave no trace. */
function byBin(reduce: Reducer): Combiner {
  return async function* (input, { groups, channels, frames }) {
    const stft = await centredStft(FFT_SIZE, { hop: HOP, signalLength: BLOCK_FRAMES + 2 * FFT_SIZE });
    const spectra: SpectrumView[] = [];
    const reduceSpectra: Reducer = (members, weights) => {
      for (const [member, samples] of members.entries()) {
        stft.forward(samples, (spectra[member] ??= pairedSpectrum(stft)));
      }
      const pairs = members.map((_, member) => spectra[member]!.data);
      return stft.inverse({ ...spectra[0]!, data: reduce(pairs, weights) });
    };
    const pieces = piecesWithContext(input, { channels, frames, pieceFrames: BLOCK_FRAMES, contextFrames: FFT_SIZE });
    for await (const { piece, crop } of pieces) yield crop(combineGroups(piece, groups, reduceSpectra));
  };
}

/** The quietest member of a whole channel is known only at the end, so the input waits on disk. */
const quietestChannel: Combiner = async function* (input, { groups, channels, scratchFolder }) {
  const path = join(scratchFolder, 'ensemble.spool');
  const levels = new Float64Array(channels);
  {
    await using spool = await Spool.open(path, channels);
    for await (const block of input) {
      for (const [channel, samples] of block.entries()) {
        let sum = 0;
        for (let index = 0; index < samples.length; index++) sum += Math.abs(samples[index]!);
        levels[channel]! += sum;
      }
      await spool.write(block);
    }
    const chosen = groups.map((group) =>
      group.channels.reduce((best, channel) => (levels[channel]! < levels[best]! ? channel : best)),
    );
    for await (const block of spool.read()) yield chosen.map((channel) => block[channel]!);
  }
  await rm(path);
};

const COMBINERS: Record<EnsembleAlgorithm, Combiner> = {
  avg_wave: bySample(weightedMean),
  median_wave: bySample(median),
  min_wave: bySample(extreme('smallest', 1, 'first')),
  max_wave: bySample(extreme('largest', 1, 'first')),
  // The transform is linear, so the mean of the spectra is the spectrum of the mean.
  avg_fft: bySample(weightedMean),
  median_fft: byBin(median),
  min_fft: byBin(extreme('smallest', 2, 'first')),
  max_fft: byBin(extreme('largest', 2, 'first')),
  uvr_min_spec: byBin(extreme('smallest', 2, 'last')),
  uvr_max_spec: byBin(extreme('largest', 2, 'last')),
  ensemble_wav: quietestChannel,
};

/** Streams a channel for each group, as long as the input, in memory that does not grow with it. */
export function combineMembers(input: AudioStream, ensemble: Ensemble): AudioStream {
  return COMBINERS[ensemble.algorithm](input, ensemble);
}
