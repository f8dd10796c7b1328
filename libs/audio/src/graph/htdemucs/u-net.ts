// The layers of both U-Nets. The spectrum's norms are per frequency, so a few rows pass through a whole layer in cache.
// The waveform's are over its whole length, so its layers take several passes.
import type { Layer } from '../exported-weights.ts';
import { OPEN, type Shaped, type Value } from '../graph-builder.ts';
import { matrix, transposed, vector, type Weights, withDims } from '../matrix.ts';
import { type Build, dense, gatedDense, outputsOf, tokenwise } from './blocks.ts';
import { residualBranch } from './residual-branch.ts';
import { sweep, type Tile } from './windows.ts';
import { gated3x3 } from './winograd.ts';

const KERNEL = 8;
const STRIDE = 4;
const PADDING = 2;
const EMBEDDING_SCALE = 0.2;

/** What the last layer is to give. */
export interface Ending {
  /** Indices, known only when the graph runs. */
  stems: Value;
  stemCount: number;
  /** Scalars that undo the standardising of the input. */
  mean: Value;
  deviation: Value;
}

/** `[outputs, channels, taps]` as the matrix that meets gathered taps. */
function tapsAsChannels({ weight, bias }: Layer): Layer {
  const [outputs = 0, channels = 0, taps = 0] = weight.dims;
  const at = (output: number, column: number): number =>
    weight.data[(output * channels + (column % channels)) * taps + Math.floor(column / channels)]!;
  return { weight: matrix(outputs, taps * channels, at), bias };
}

/** For each token of a tile's windows, the channels at `taps` positions from `first` on. */
function gatherTaps(
  { graph }: Build,
  { shape: [, lanes = 0, channels = 0] }: Shaped,
  { count, gather }: Tile,
  { stride, first, taps }: Record<'stride' | 'first' | 'taps', number>,
): Value {
  const gathered = gather([count, lanes, taps], (window, lane, tap) => [window * stride + first + tap, lane]);
  return graph.reshape(gathered, [OPEN, taps * channels]);
}

/** Sweeps a convolution's taps, as `[tokens, taps x channels]`, through `body`. */
function convolve(
  build: Build,
  input: Shaped,
  { weight }: Layer,
  {
    stride,
    padding,
    shape,
    alongside,
  }: { stride: number; padding: number; shape: number[]; alongside?: Shaped | undefined },
  body: (taps: Value, tile: Tile) => Value,
): Value {
  const [count = 0, lanes = 0, outputs = 0] = shape;
  const [first, taps] = [-padding, weight.dims[2]!];
  const windows = { count, stride, size: lanes * outputs, alongside, resultShape: [lanes, outputs] };
  const swept = sweep(build, input, { ...windows, reach: [first, first + taps - 1] }, (tile) =>
    body(gatherTaps(build, input, tile, { stride, first, taps }), tile),
  );
  return lanes === 1 ? crop(build, swept, count) : swept;
}

/** The waveform's lengths are not multiples of a tile or a stride. */
const crop = ({ graph }: Build, value: Value, length: number): Value => graph.op('Slice', [value, [0], [length], [0]]);

export function encodeSpectrum(build: Build, input: Shaped, depth: number): Shaped {
  const { graph, weights } = build;
  const layer = (graph.scope = `encoder.${depth}`);
  const conv = weights.layer(`${layer}.conv`);
  const [rows, frames, channels] = [input.shape[0]! / STRIDE, input.shape[1]!, conv.bias.data.length];
  let alongside: Shaped | undefined;
  if (depth === 0) {
    const { data } = transposed(withDims(weights.usedBy('/Expand'), [channels, rows]));
    const shape = [rows, 1, channels];
    alongside = {
      value: graph.constant(
        data.map((value) => value * EMBEDDING_SCALE),
        shape,
      ),
      shape,
    };
  }
  const shape = [rows, frames, channels];
  const value = convolve(build, input, conv, { stride: STRIDE, padding: PADDING, shape, alongside }, (taps, tile) => {
    const reduced = graph.op('Gelu', [dense(build, taps, tapsAsChannels(conv))]);
    const refined = residualBranch(build, { value: reduced, shape: [tile.count, frames, channels] }, layer);
    const gated = gatedDense(build, refined, weights.layer(`${layer}.rewrite`));
    return tile.alongside ? graph.op('Add', [graph.reshape(gated, [OPEN, frames, channels]), tile.alongside]) : gated;
  });
  return { value, shape };
}

export function encodeWaveform(build: Build, input: Shaped, depth: number): Shaped {
  const { graph, weights } = build;
  const layer = (graph.scope = `tencoder.${depth}`);
  const conv = weights.layer(`${layer}.conv`);
  const [length, channels] = [Math.ceil(input.shape[0]! / STRIDE), conv.bias.data.length];
  const shape = [length, 1, channels];
  const reduced = convolve(build, input, conv, { stride: STRIDE, padding: PADDING, shape }, (taps) =>
    graph.op('Gelu', [dense(build, taps, tapsAsChannels(conv))]),
  );
  const refined = residualBranch(build, { value: reduced, shape: [1, length, channels] }, layer);
  const gated = tokenwise(build, [{ value: refined, shape: [length, channels] }], ([tokens]) =>
    gatedDense(build, tokens!, weights.layer(`${layer}.rewrite`)),
  );
  return { value: graph.reshape(gated, shape), shape };
}

/** The first half of a decoder layer: a gated convolution and the residual branch. */
export function refineSpectrum(build: Build, input: Shaped, depth: number): Shaped {
  const layer = (build.graph.scope = `decoder.${depth}`);
  const rewrite = build.weights.layer(`${layer}.rewrite`);
  return { ...input, value: gated3x3(build, input, rewrite, (rows) => residualBranch(build, rows, layer)) };
}

export function refineWaveform(build: Build, input: Shaped, depth: number): Shaped {
  const layer = (build.graph.scope = `tdecoder.${depth}`);
  const rewrite = build.weights.layer(`${layer}.rewrite`);
  const { shape } = input;
  const gated = convolve(build, input, rewrite, { stride: 1, padding: 1, shape }, (taps) =>
    gatedDense(build, taps, tapsAsChannels(rewrite)),
  );
  return { value: residualBranch(build, { value: gated, shape: [1, shape[0]!, shape[2]!] }, layer), shape };
}

/**
 * A transposed convolution gives four positions for each: two from it and the one before, and two from it and the one
 * after. These are the layers for the two pairs.
 */
function pairLayers({ weight, bias }: Layer): Layer[] {
  const [channels = 0, outputs = 0] = weight.dims;
  const all = {
    weight: matrix(STRIDE * outputs, 2 * channels, (row, column) => {
      const tap = ((Math.floor(row / outputs) + PADDING) % STRIDE) + (column < channels ? STRIDE : 0);
      return weight.data[((column % channels) * outputs + (row % outputs)) * KERNEL + tap]!;
    }),
    bias: vector(STRIDE * outputs, (row) => bias.data[row % outputs]!),
  };
  return [0, 1].map((pair) => outputsOf(all, 2 * pair * outputs, 2 * outputs));
}

/** Sweeps `[positions, lanes, 4, outputs]` through `finish`. */
function upsample(
  build: Build,
  input: Shaped,
  products: ((pairs: Value) => Value)[],
  result: { resultShape: number[]; alongside?: Shaped | undefined },
  finish: (phases: Value, skip: Value | undefined) => Value,
): Value {
  const { graph } = build;
  const [count = 0, lanes = 0, channels = 0] = input.shape;
  return sweep(build, input, { ...result, count, stride: 1, reach: [-1, 1], size: lanes * channels }, (tile) => {
    const halves = products.map((multiply, pair) =>
      multiply(gatherTaps(build, input, tile, { stride: 1, first: pair - 1, taps: 2 })),
    );
    const phases = graph.op('Concat', halves, { axis: 1 });
    return finish(graph.reshape(phases, [tile.count, lanes, STRIDE, OPEN]), tile.alongside);
  });
}

/** The second half of a decoder layer, with the encoder's signal of that size added. */
export function widen(build: Build, input: Shaped, layer: string, skip: Shaped): Shaped {
  const { graph, weights } = build;
  graph.scope = `${layer}.up`;
  const products = pairLayers(weights.layer(`${layer}.conv_tr`)).map(
    (pair) => (pairs: Value) => graph.op('Gelu', [dense(build, pairs, pair)]),
  );
  const [length = 0, lanes = 0, outputs = 0] = skip.shape;
  const resultShape = [STRIDE, lanes, outputs];
  if (lanes === 1) {
    const widened = graph.reshape(
      upsample(build, input, products, { resultShape }, (phases) => phases),
      [OPEN, 1, outputs],
    );
    return { ...skip, value: graph.op('Add', [crop(build, widened, length), skip.value]) };
  }
  const alongside = { ...skip, shape: [input.shape[0]!, ...resultShape] };
  const value = upsample(build, input, products, { resultShape, alongside }, (phases, part) =>
    graph.op('Add', [graph.transpose(phases, [0, 2, 1, 3]), part!]),
  );
  return { ...skip, value };
}

/** The last transposed convolution, for the wanted stems only. It gives `[1, stems, planes, positions, lanes?]`. */
export function emit(build: Build, input: Shaped, layer: string, ending: Ending): Value {
  const { graph, weights } = build;
  graph.scope = `${layer}.up`;
  const [positions = 0, lanes = 0, channels = 0] = input.shape;
  const wanted = (all: Weights): Value => {
    const byStem = withDims(all, [2, ending.stemCount, all.data.length / 2 / ending.stemCount]);
    return graph.op('Mul', [graph.op('Gather', [byStem, ending.stems], { axis: 1 }), ending.deviation]);
  };
  const last = weights.layer(`${layer}.conv_tr`);
  const [length, planes] = [STRIDE * positions, last.bias.data.length / ending.stemCount];
  const products = pairLayers(last).map((pair) => {
    const weight = graph.reshape(wanted(pair.weight), [OPEN, 2 * channels]);
    const bias = graph.reshape(graph.op('Add', [wanted(pair.bias), ending.mean]), [OPEN]);
    return (pairs: Value) => graph.op('Gemm', [pairs, weight, bias], { transB: 1 });
  });
  if (lanes === 1) {
    const samples = upsample(build, input, products, { resultShape: [STRIDE, OPEN] }, (phases) => phases);
    return graph.transpose(graph.reshape(crop(build, samples, positions), [1, length, OPEN, planes]), [0, 2, 3, 1]);
  }
  const rows = upsample(build, input, products, { resultShape: [OPEN] }, (phases) =>
    graph.transpose(phases, [0, 2, 3, 1]),
  );
  return graph.transpose(graph.reshape(rows, [1, length, OPEN, planes, lanes]), [0, 2, 3, 1, 4]);
}
