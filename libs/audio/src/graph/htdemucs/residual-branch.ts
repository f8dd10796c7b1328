import type { Layer } from '../exported-weights.ts';
import { type GraphBuilder, OPEN, type Shaped, type Value } from '../graph-builder.ts';
import { eachRow, gram, matrix, transposed, vector, type Weights } from '../matrix.ts';
import { type Build, dense, gate, groupNorm, NORM_EPSILON, tokenwise } from './blocks.ts';

const DILATIONS = [1, 2];
const TAPS = 3;

/** A 1x1 convolution as a matrix whose last column, the bias, meets a row of ones. */
function withBiasColumn({ weight, bias }: Layer): Weights {
  const inputs = weight.dims[1]!;
  return matrix(bias.data.length, inputs + 1, (output, input) =>
    input === inputs ? bias.data[output]! : weight.data[output * inputs + input]!,
  );
}

/**
 * For each row, `[1, mean] / deviation` of `expansion x hidden`, without computing that product. Its mean and mean
 * square are both linear in the hidden signal's small Gram matrix.
 */
function expansionStatistics(graph: GraphBuilder, hidden: Value, expansion: Weights, length: number): Value {
  const [outputs = 0, size = 0] = expansion.dims;
  const byInput = transposed(expansion);
  const [sums, products] = [eachRow(byInput).map((row) => row.reduce((sum, value) => sum + value)), gram(byInput)];
  const moments = graph.op('FusedMatMul', [hidden, hidden], { transB: 1, alpha: { float: 1 / length } });
  const flat = graph.reshape(moments, [OPEN, size * size]);
  const meanOf = (factor: (first: number, second: number) => number): Value =>
    graph.op('MatMul', [
      flat,
      matrix(size * size, 1, (cell) => factor(Math.floor(cell / size), cell % size) / outputs),
    ]);
  const onesRow = size - 1;
  const mean = meanOf((first, second) => (first === onesRow ? sums[second]! : 0));
  const meanSquare = meanOf((first, second) => products[first]![second]!);
  const variance = graph.op('Relu', [graph.op('Sub', [meanSquare, graph.op('Mul', [mean, mean])])]);
  const deviation = graph.op('Sqrt', [graph.op('Add', [variance, graph.scalar(NORM_EPSILON)])]);
  return graph.op('Div', [graph.op('Pad', [mean, [0, 1, 0, 0], graph.scalar(1)]), deviation]);
}

/**
 * A convolution to a few channels, given as `[rows, channels, length]`. Each tap's share is found for every token and
 * shifted afterwards, which moves an eighth of what gathering the taps would.
 */
function squeeze(build: Build, { value, shape }: Shaped, { weight, bias }: Layer, dilation: number): Value {
  const { graph } = build;
  const [rows = 0, length = 0, channels = 0] = shape;
  const outputs = bias.data.length;
  const shares = dense(build, graph.reshape(value, [OPEN, channels]), {
    weight: matrix(
      TAPS * outputs,
      channels,
      (row, channel) => weight.data[((row % outputs) * channels + channel) * TAPS + Math.floor(row / outputs)]!,
    ),
    bias: vector(TAPS * outputs, (row) => (Math.floor(row / outputs) === 1 ? bias.data[row % outputs]! : 0)),
  });
  const byChannel = graph.transpose(graph.reshape(shares, [rows, length, OPEN]), [0, 2, 1]);
  const padded = graph.op('Pad', [byChannel, [0, 0, dilation, 0, 0, dilation]]);
  const shifted = Array.from({ length: TAPS }, (_, tap) =>
    graph.op('Slice', [
      padded,
      [tap * outputs, tap * dilation],
      [(tap + 1) * outputs, tap * dilation + length],
      [1, 2],
    ]),
  );
  return shifted.reduce((sum, share) => graph.op('Add', [sum, share]));
}

/**
 * Demucs's "DConv", from `[rows, length, channels]` to `[tokens, channels]`: twice, squeeze the channels eightfold,
 * expand them sixteenfold, normalise, gate and add. The export passes over the wide tensor eight times. Here its
 * normalisation and scale are folded into the expansion's weights, row by row, so it is written once and read once.
 */
export function residualBranch(build: Build, { value, shape }: Shaped, layer: string): Value {
  const { graph, weights } = build;
  const [rows = 0, length = 0, channels = 0] = shape;
  return DILATIONS.reduce((signal, dilation, depth) => {
    const parameters = `${layer}.dconv.layers.${depth}`;
    const scope = `/${layer}/dconv/layers.${depth}/layers.${depth}`;
    const squeezed = squeeze(build, { value: signal, shape }, weights.layer(`${parameters}.0`), dilation);
    const expansion = withBiasColumn(weights.layer(`${parameters}.3`));
    const size = expansion.dims[1]!;
    const activated = graph.op('Gelu', [
      groupNorm(graph, squeezed, [rows, size - 1, length], weights.affine(`${scope}.1`)),
    ]);
    const hidden = graph.op('Pad', [activated, [0, 0, 0, 0, 1, 0], graph.scalar(1)]);

    const statistics = expansionStatistics(graph, hidden, expansion, length);
    const norm = weights.affine(`${scope}.4`);
    const rowWeights = (firstOutput: number, scales?: Weights): Value => {
      const scaled = (cell: number, factors: Weights): number =>
        factors.data[firstOutput + (cell % channels)]! * (scales?.data[cell % channels] ?? 1);
      const expanding = (cell: number): number =>
        expansion.data[(firstOutput + (cell % channels)) * size + Math.floor(cell / channels)]!;
      const inBiasRow = (cell: number): number => Number(cell >= (size - 1) * channels);
      const byStatistic = matrix(
        2,
        size * channels,
        (statistic, cell) => scaled(cell, norm.weight) * (statistic === 0 ? expanding(cell) : -inBiasRow(cell)),
      );
      const shift = vector(size * channels, (cell) => scaled(cell, norm.bias) * inBiasRow(cell));
      return graph.reshape(graph.op('Gemm', [statistics, byStatistic, shift]), [rows, size, channels]);
    };
    const [toValues, toGates] = [rowWeights(0, weights.usedBy(`${scope}.6/Mul`)), rowWeights(channels)];
    const tokens = [
      { value: signal, shape: [rows * length, channels] },
      { value: graph.transpose(hidden, [0, 2, 1]), shape: [rows * length, size] },
    ];
    return tokenwise(build, tokens, ([residual, narrow]) => {
      const byRow = graph.reshape(narrow!, [rows, OPEN, size]);
      const gated = gate(graph, graph.op('MatMul', [byRow, toValues]), graph.op('MatMul', [byRow, toGates]));
      return graph.op('Add', [residual!, graph.reshape(gated, [OPEN, channels])]);
    });
  }, value);
}
