// The spectrum's U-Net, kept as [frequency, channels, time] throughout. Neighbouring frequencies then lie side by side
// as further channels, so no layer needs a transpose, and a few rows at a time pass through a whole layer in cache.
import type { Layer } from '../exported-weights.ts';
import type { GraphBuilder, Shaped, Value } from '../graph-builder.ts';
import { matrix, sumOver, transposed, vector, type Weights, withDims } from '../matrix.ts';
import { type Build, convolve, gatedPointwise, splitAndGate } from './blocks.ts';
import { residualBranch } from './residual-branch.ts';

const KERNEL = 8;
const STRIDE = 4;
const PADDING = 2;
const EMBEDDING_SCALE = 0.2;
/** Rows x channels in a tile: 8 rows of the widest layer. */
const TILE_SIZE = 384;

/** Winograd's F(4, 3): four rows of a three-tap convolution from six products instead of twelve. */
// prettier-ignore
const WINOGRAD = {
  outputRows: 4,
  inputRows: 6,
  input: [[4, 0, -5, 0, 1, 0], [0, -4, -4, 1, 1, 0], [0, 4, -4, -1, 1, 0], [0, -2, -1, 2, 1, 0], [0, 2, -1, -2, 1, 0], [0, 4, 0, -5, 0, 1]],
  kernel: [[1 / 4, 0, 0], [-1 / 6, -1 / 6, -1 / 6], [-1 / 6, 1 / 6, -1 / 6], [1 / 24, 1 / 12, 1 / 6], [1 / 24, -1 / 12, 1 / 6], [0, 0, 1]],
  output: [[1, 1, 1, 1, 1, 0], [0, 1, -1, 2, -2, 0], [0, 1, 1, 4, 4, 0], [0, 1, -1, 8, -8, 1]],
  /** The product that reaches every output row with weight 1, and so can carry the bias. */
  biasedProduct: 1,
};

const fromRows = (rows: number[][]): Weights =>
  matrix(rows.length, rows[0]!.length, (row, column) => rows[row]![column]!);

function tileCount({ target }: Build, rows: number, channels: number, minRows = 1): number {
  return target.tiled ? rows / Math.max(minRows, Math.floor(TILE_SIZE / channels)) : 1;
}

/** The row numbers of `count` overlapping windows, to be tiled and given to Gather. */
function windows(graph: GraphBuilder, count: number, size: number, step: number): Shaped {
  const rows = BigInt64Array.from({ length: count * size }, (_, index) =>
    BigInt(Math.floor(index / size) * step + (index % size)),
  );
  return { value: graph.constant(rows, [count, size]), shape: [count, size] };
}

const padRows = (graph: GraphBuilder, input: Value, rows: number): Value =>
  graph.op('Pad', [input, [rows, 0, 0, rows, 0, 0]]);

export function encodeFrequency(build: Build, input: Shaped, depth: number): Shaped {
  const { graph, weights } = build;
  const layer = (graph.scope = `encoder.${depth}`);
  const [inputRows = 0, inputChannels = 0, frames = 0] = input.shape;
  const { weight, bias } = weights.layer(`${layer}.conv`);
  const [rows, channels] = [inputRows / STRIDE, bias.data.length];
  const tapsAsChannels = matrix(channels, KERNEL * inputChannels, (output, column) => {
    const [tap, channel] = [Math.floor(column / inputChannels), column % inputChannels];
    return weight.data[(output * inputChannels + channel) * KERNEL + tap]!;
  });

  const padded = padRows(graph, input.value, PADDING);
  const tiles = tileCount(build, rows, channels);
  const tiledInputs = [windows(graph, rows, KERNEL, STRIDE)];
  if (depth === 0) {
    const { data } = transposed(withDims(weights.usedBy('/Expand'), [channels, rows]));
    const shape = [rows, channels, 1];
    tiledInputs.push({
      value: graph.constant(
        data.map((value) => value * EMBEDDING_SCALE),
        shape,
      ),
      shape,
    });
  }
  const shape = [rows, channels, frames];
  const value = graph.tiled(tiles, tiledInputs, shape, ([rowNumbers, embedding]) => {
    const taps = graph.reshape(graph.op('Gather', [padded, rowNumbers!]), [rows / tiles, -1, frames]);
    const reduced = convolve(graph, taps, { weight: withDims(tapsAsChannels, [...tapsAsChannels.dims, 1]), bias });
    const refined = residualBranch(build, graph.op('Gelu', [reduced]), [rows / tiles, channels, frames], layer);
    const gated = gatedPointwise(graph, refined, weights.layer(`${layer}.rewrite`));
    return embedding ? graph.op('Add', [gated, embedding]) : gated;
  });
  return { value, shape };
}

/** A 3x3 convolution of windows `[groups, 6, channels, frames]`, giving `[4 x groups, outputs, frames]`. */
function winogradConvolve(
  graph: GraphBuilder,
  input: Value,
  [groups = 0, frames = 0]: number[],
  { weight, bias }: Layer,
): Value {
  const { inputRows, outputRows, kernel, biasedProduct } = WINOGRAD;
  const [outputs = 0, channels = 0] = weight.dims;
  const kernels = matrix(inputRows * outputs, channels * 3, (row, column) => {
    const first = ((row % outputs) * channels + Math.floor(column / 3)) * 9 + (column % 3);
    return sumOver(3, (tap) => kernel[Math.floor(row / outputs)]![tap]! * weight.data[first + 3 * tap]!);
  });
  const biases = vector(inputRows * outputs, (row) =>
    Math.floor(row / outputs) === biasedProduct ? bias.data[row % outputs]! : 0,
  );
  const mixRows = (factors: number[][], rows: Value): Value =>
    graph.op('MatMul', [fromRows(factors), graph.reshape(rows, [groups, inputRows, -1])]);

  const products = convolve(
    graph,
    graph.reshape(mixRows(WINOGRAD.input, input), [groups, -1, frames]),
    { weight: withDims(kernels, [inputRows * outputs, channels, 3]), bias: biases },
    { group: inputRows, pads: [1, 1] },
  );
  return graph.reshape(mixRows(WINOGRAD.output, products), [groups * outputRows, outputs, frames]);
}

/** The first half of a decoder layer: a gated 3x3 convolution and the residual branch. */
export function refineFrequency(build: Build, input: Shaped, depth: number): Shaped {
  const { graph, weights } = build;
  const layer = (graph.scope = `decoder.${depth}`);
  const [rows = 0, channels = 0, frames = 0] = input.shape;
  const { inputRows, outputRows } = WINOGRAD;
  const padded = padRows(graph, input.value, 1);
  const tiles = tileCount(build, rows, channels, outputRows);
  const value = graph.tiled(
    tiles,
    [windows(graph, rows / outputRows, inputRows, outputRows)],
    input.shape,
    ([rowNumbers]) => {
      const gathered = graph.op('Gather', [padded, rowNumbers!]);
      const mixed = winogradConvolve(
        graph,
        gathered,
        [rows / tiles / outputRows, frames],
        weights.layer(`${layer}.rewrite`),
      );
      return residualBranch(build, splitAndGate(graph, mixed), [rows / tiles, channels, frames], layer);
    },
  );
  return { value, shape: input.shape };
}

/**
 * The second half: a transposed convolution to four times the rows. Each input row gives two rows together with the
 * row below it and two with the row above. `finish` completes a tile, given its part of `skip`.
 */
export function upsampleFrequency(
  build: Build,
  input: Shaped,
  depth: number,
  skip: Shaped | undefined,
  finish: (tile: Value, skipTile: Value | undefined) => Value,
): Shaped {
  const { graph, weights } = build;
  graph.scope = `decoder.${depth}.up`;
  const [rows = 0, channels = 0, frames = 0] = input.shape;
  const { weight, bias } = weights.layer(`decoder.${depth}.conv_tr`);
  const outputs = bias.data.length;
  const taps = matrix(STRIDE * outputs, 2 * channels, (row, column) => {
    const tap = ((Math.floor(row / outputs) + PADDING) % STRIDE) + (column < channels ? STRIDE : 0);
    return weight.data[((column % channels) * outputs + (row % outputs)) * KERNEL + tap]!;
  });
  const layer: Layer = {
    weight: withDims(taps, [...taps.dims, 1]),
    bias: vector(STRIDE * outputs, (row) => bias.data[row % outputs]!),
  };

  const padded = padRows(graph, input.value, 1);
  const tiles = tileCount(build, rows, channels);
  const shape = [rows * STRIDE, outputs, frames];
  const neighbours = BigInt64Array.from({ length: 4 * rows }, (_, index) =>
    BigInt((index >> 2) + [0, 1, 1, 2][index % 4]!),
  );
  const rowPairs = { value: graph.constant(neighbours, [rows, 4]), shape: [rows, 4] };
  const value = graph.tiled(tiles, skip ? [rowPairs, skip] : [rowPairs], shape, ([rowNumbers, skipTile]) => {
    const pairs = graph.reshape(graph.op('Gather', [padded, rowNumbers!]), [rows / tiles, -1, frames]);
    return finish(graph.reshape(convolve(graph, pairs, layer, { group: 2 }), [-1, outputs, frames]), skipTile);
  });
  return { value, shape };
}
