import { ExportedWeights } from '../exported-weights.ts';
import { GraphBuilder, type Shaped, type Value } from '../graph-builder.ts';
import type { GraphTarget } from '../graph-target.ts';
import { type Build, NORM_EPSILON } from './blocks.ts';
import { encodeFrequency, refineFrequency, upsampleFrequency } from './frequency-branch.ts';
import { decodeTime, encodeTime } from './time-branch.ts';
import { transform } from './transformer.ts';

const DEPTH = 4;
const STEMS = 4;
const WAVEFORM: Shaped = { value: 'waveform', shape: [1, 2, 343_980] };
const SPECTRUM: Shaped = { value: 'spectrum', shape: [1, 4, 2048, 336] };

/** Scales a whole input to zero mean and unit deviation, and gives the way back. */
function standardize(
  graph: GraphBuilder,
  { value, shape }: Shaped,
): { value: Value; restore: (output: Value) => Value } {
  graph.scope = 'input';
  const count = shape.reduce((product, length) => product * length);
  const meanOf = (input: Value): Value => graph.op('ReduceMean', [input], { keepdims: 0 });
  const mean = meanOf(value);
  const centred = graph.op('Sub', [graph.reshape(value, shape), mean]);
  const variance = graph.op('Mul', [meanOf(graph.op('Mul', [centred, centred])), graph.scalar(count / (count - 1))]);
  const deviation = graph.op('Sqrt', [variance]);
  return {
    value: graph.op('Div', [centred, graph.op('Add', [deviation, graph.scalar(NORM_EPSILON)])]),
    restore: (output) => graph.op('Add', [graph.op('Mul', [output, deviation]), mean]),
  };
}

/** Every layer's output, after the input itself. */
function encode(build: Build, input: Shaped, layer: typeof encodeTime): Shaped[] {
  const levels = [input];
  for (let depth = 0; depth < DEPTH; depth++) levels.push(layer(build, levels[depth]!, depth));
  return levels;
}

const add = (graph: GraphBuilder, first: Shaped, second: Shaped): Shaped => ({
  value: graph.op('Add', [first.value, second.value]),
  shape: first.shape,
});

function decodeSpectra(build: Build, bottom: Shaped, skips: Shaped[], restore: (output: Value) => Value): Shaped {
  const { graph } = build;
  let signal = add(graph, bottom, skips[DEPTH]!);
  for (let depth = 0; depth < DEPTH; depth++) {
    const skip = depth < DEPTH - 1 ? skips[DEPTH - 1 - depth] : undefined;
    signal = upsampleFrequency(build, refineFrequency(build, signal, depth), depth, skip, (tile, skipTile) =>
      skipTile ? graph.op('Add', [graph.op('Gelu', [tile]), skipTile]) : restore(tile),
    );
  }
  graph.scope = 'output';
  const shape = [1, STEMS, ...SPECTRUM.shape.slice(1)];
  return { value: graph.reshape(graph.op('Transpose', [signal.value], { perm: [1, 0, 2] }), shape), shape };
}

function decodeWaveforms(build: Build, bottom: Shaped, skips: Shaped[], restore: (output: Value) => Value): Shaped {
  const { graph } = build;
  let signal = bottom;
  for (let depth = 0; depth < DEPTH; depth++) {
    if (depth > 0) signal = { ...signal, value: graph.op('Gelu', [signal.value]) };
    signal = decodeTime(build, add(graph, signal, skips[DEPTH - depth]!), depth, skips[DEPTH - 1 - depth]!.shape[2]!);
  }
  const shape = [1, STEMS, ...WAVEFORM.shape.slice(1)];
  return { value: graph.reshape(restore(signal.value), shape), shape };
}

/**
 * Writes HTDemucs anew from the weights of its PyTorch export, with the same inputs and outputs. At `float32` it
 * computes the same function. architecture/engine.md says what changes and why.
 */
export function rewriteHtdemucs(exported: Uint8Array, target: GraphTarget): Uint8Array {
  const graph = new GraphBuilder();
  const build: Build = { graph, weights: new ExportedWeights(exported), target };

  const waveform = standardize(graph, WAVEFORM);
  const timeLevels = encode(build, { ...WAVEFORM, value: waveform.value }, encodeTime);

  const spectrum = standardize(graph, SPECTRUM);
  const [, planes = 0, bins = 0, frames = 0] = SPECTRUM.shape;
  const byFrequency = graph.op('Transpose', [graph.reshape(spectrum.value, [planes, bins, frames])], {
    perm: [1, 0, 2],
  });
  const frequencyLevels = encode(build, { value: byFrequency, shape: [bins, planes, frames] }, encodeFrequency);

  const [spectral, temporal] = transform(build, frequencyLevels[DEPTH]!, timeLevels[DEPTH]!);
  const waveforms = decodeWaveforms(build, temporal, timeLevels, waveform.restore);
  const spectra = decodeSpectra(build, spectral, frequencyLevels, spectrum.restore);
  return graph.encode([WAVEFORM, SPECTRUM], [spectra, waveforms]);
}
