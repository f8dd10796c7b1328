import { planarView } from '../dsp/spectra.ts';
import { periodicHann, Stft } from '../dsp/stft.ts';
import { isRewritten } from '../graph/graph-target.ts';
import type { Contract } from '../inference/network.ts';
import { type BackendFactory, channelsOf, MODEL_CHANNELS } from './backend.ts';

const FFT_SIZE = 4096;
const HOP = 1024;
const BINS = FFT_SIZE / 2;

function demucsStft(length: number): Promise<Stft> {
  return Stft.create({
    window: periodicHann(FFT_SIZE),
    hop: HOP,
    signalLength: length,
    padding: (FFT_SIZE - HOP) / 2,
    frames: Math.ceil(length / HOP),
    bins: BINS,
    scale: 1 / Math.sqrt(FFT_SIZE),
    droppedFrames: 2,
  });
}

/**
 * Hybrid Demucs. With the STFT outside the graph, a stem is its inverted spectrum plus its waveform. In a bag, each
 * graph puts out every stem, and only the one that it was fine-tuned for is taken. A rewritten graph is told which
 * stems to put out.
 */
export const createDemucsBackend: BackendFactory<'demucs'> = async (manifest, files) => {
  const length = manifest.parameters.segment_frames;
  const selects = isRewritten(manifest);
  const stemCount = selects ? null : manifest.stems.length;
  const stft = manifest.parameters.stft === 'outside' ? await demucsStft(length) : undefined;
  const contract: Contract = {
    inputs: [[1, MODEL_CHANNELS, length]],
    outputs: [[1, stemCount, MODEL_CHANNELS, length]],
  };
  const waveform = new Float32Array(MODEL_CHANNELS * length);
  const inputs = [waveform];
  if (stft) {
    contract.inputs.push([1, 2 * MODEL_CHANNELS, BINS, stft.frames]);
    contract.outputs.unshift([1, stemCount, 2 * MODEL_CHANNELS, BINS, stft.frames]);
    inputs.push(new Float32Array(2 * MODEL_CHANNELS * BINS * stft.frames));
  }
  if (selects) contract.inputs.push([null]);
  const graphs = await Promise.all(
    manifest.files
      .filter(({ role }) => files.path(role))
      .map(async ({ role }) => ({ role, network: await files.network(contract, role) })),
  );

  return async (segment, { stems }) => {
    for (const [channel, samples] of segment.entries()) {
      waveform.set(samples, channel * length);
      stft?.forward(samples, planarView(inputs[1]!, channel, stft));
    }
    const separated = new Map<number, Float32Array<ArrayBuffer>>();
    for (const { role, network } of graphs) {
      const own = stems.filter((stem) => role === undefined || manifest.stems[stem] === role);
      if (own.length === 0) continue;
      const outputs = await network.run(...inputs, ...(selects ? [Float32Array.from(own)] : []));
      for (const [index, channel] of channelsOf(own).entries()) {
        const place = selects ? index : channel;
        const samples = outputs.at(-1)!.slice(place * length, (place + 1) * length);
        stft?.addInverse(planarView(outputs[0]!, place, stft), samples);
        separated.set(channel, samples);
      }
    }
    return channelsOf(stems).map((channel) => separated.get(channel)!);
  };
};
