import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { multiplyPairs } from '../dsp/chirp-fft.ts';
import { centredStft, magnitudeOf, pairedSpectrum } from '../dsp/spectra.ts';
import { ContractError } from '../inference/network.ts';
import type { BackendFactory, ModelFiles } from './backend.ts';
import { segmentShape } from './segment-shape.ts';

const DEVIATION_FLOOR = 1e-5;
/** RoBERTa's positions. */
const MAX_TOKENS = 512;

/** The package's own declarations do not resolve under Node's rules for modules. */
interface Tokenizers {
  Tokenizer: new (definition: object, configuration: object) => { encode(text: string): { ids: number[] } };
}

/** Turns words into the vector that steers the separator. A job asks for the same words at every segment. */
async function createQueryEncoder(files: ModelFiles): Promise<(query: string) => Promise<Float32Array>> {
  const { Tokenizer } = (await import('@huggingface/tokenizers')) as Tokenizers;
  const path = files.path('tokenizer')!;
  const tokenizer = await readFile(path, 'utf8')
    .then((text) => new Tokenizer(JSON.parse(text) as object, {}))
    .catch(() => {
      throw new ContractError(`${basename(path)} is not a tokenizer.json`);
    });
  const tokens = [1, null];
  const network = await files.network(
    { inputs: [tokens, tokens], inputType: 'int64', outputs: [[1, null]], moreOutputs: true },
    'text_encoder',
  );

  let last: { query: string; vector: Float32Array } | undefined;
  return async (query) => {
    if (last?.query !== query) {
      const all = tokenizer.encode(query).ids;
      const ids = BigInt64Array.from(all.toSpliced(MAX_TOKENS - 1, all.length - MAX_TOKENS), BigInt);
      const [vector] = await network.run(ids, new BigInt64Array(ids.length).fill(1n));
      last = { query, vector: vector!.slice() };
    }
    return last.vector;
  };
}

/** Gives each bin of `[frames, bins]` a mean of 0 and a deviation of 1, in place of the network's first batch norm. */
function standardizeBins(magnitudes: Float32Array, bins: number): void {
  const frames = magnitudes.length / bins;
  for (let bin = 0; bin < bins; bin++) {
    let [sum, squares] = [0, 0];
    for (let at = bin; at < magnitudes.length; at += bins) sum += magnitudes[at]!;
    const mean = sum / frames;
    for (let at = bin; at < magnitudes.length; at += bins) squares += (magnitudes[at]! - mean) ** 2;
    const deviation = Math.sqrt(squares / frames) + DEVIATION_FLOOR;
    for (let at = bin; at < magnitudes.length; at += bins) magnitudes[at] = (magnitudes[at]! - mean) / deviation;
  }
}

/**
 * AudioSep: a query vector and mono magnitudes in, a gain and a rotation for each bin out. That mask is applied to both
 * channels, which keeps the sound where it was between them.
 */
export const createAudiosepBackend: BackendFactory<'audiosep'> = async (manifest, files) => {
  const { fft_size, hop, frames } = manifest.parameters;
  const bins = fft_size / 2;
  const stft = await centredStft(fft_size, { hop, bins, signalLength: segmentShape(manifest).length });
  const encodeQuery = await createQueryEncoder(files);
  const network = await files.network({
    inputs: [
      [1, null],
      [1, 1, frames, bins],
    ],
    // The published export puts the top bin back, as zeros.
    outputs: [[1, 3, frames, [bins + 1, bins]]],
  });
  const cells = frames * bins;
  const spectra = [pairedSpectrum(stft), pairedSpectrum(stft)];
  const magnitudes = new Float32Array(cells);
  const mask = new Float32Array(2 * cells);

  return async (segment, { query = '' }) => {
    for (const [channel, spectrum] of spectra.entries()) stft.forward(segment[channel]!, spectrum);
    const [left, right] = [spectra[0]!.data, spectra[1]!.data];
    for (let cell = 0, at = 0; cell < cells; cell++, at += 2) {
      magnitudes[cell] = magnitudeOf(left[at]! + right[at]!, left[at + 1]! + right[at + 1]!) / 2;
    }
    standardizeBins(magnitudes, bins);
    const planes = (await network.run(await encodeQuery(query), magnitudes))[0]!;

    const plane = planes.length / 3;
    for (let cell = 0; cell < cells; cell++) {
      const at = Math.floor(cell / bins) * (plane / frames) + (cell % bins);
      const gain = 1 / (1 + Math.exp(-planes[at]!));
      const real = Math.tanh(planes[plane + at]!);
      const imaginary = Math.tanh(planes[2 * plane + at]!);
      const length = magnitudeOf(real, imaginary);
      mask[2 * cell] = length === 0 ? gain : (gain * real) / length;
      mask[2 * cell + 1] = length === 0 ? 0 : (gain * imaginary) / length;
    }
    return spectra.map((spectrum) => {
      multiplyPairs(spectrum.data, mask);
      return stft.inverse(spectrum);
    });
  };
};
