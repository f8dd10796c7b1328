import type { Layer } from '../exported-weights.ts';
import type { GraphBuilder, Value } from '../graph-builder.ts';
import { matrix, sumOver, vector, type Weights } from '../matrix.ts';
import { type Build, convolve, gate, groupNorm, NORM_EPSILON } from './blocks.ts';

const DILATIONS = [1, 2];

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
  const at = (output: number, input: number): number => expansion.data[output * size + input]!;
  const gram = graph.op('FusedMatMul', [hidden, hidden], { transB: 1, alpha: { float: 1 / length } });
  const flatGram = graph.reshape(gram, [-1, size * size]);
  const meanOver = (term: (output: number, first: number, second: number) => number): Value => {
    const factors = matrix(
      size * size,
      1,
      (cell) => sumOver(outputs, (output) => term(output, Math.floor(cell / size), cell % size)) / outputs,
    );
    return graph.op('MatMul', [flatGram, factors]);
  };
  const onesRow = size - 1;
  const mean = meanOver((output, first, second) => (first === onesRow ? at(output, second) : 0));
  const meanSquare = meanOver((output, first, second) => at(output, first) * at(output, second));
  const variance = graph.op('Relu', [graph.op('Sub', [meanSquare, graph.op('Mul', [mean, mean])])]);
  const deviation = graph.op('Sqrt', [graph.op('Add', [variance, graph.scalar(NORM_EPSILON)])]);
  return graph.op('Div', [graph.op('Pad', [mean, [0, 1, 0, 0], graph.scalar(1)]), deviation]);
}

/**
 * Demucs's "DConv" on `[rows, channels, length]`: twice, squeeze the channels eightfold, expand them sixteenfold,
 * normalise, gate and add. The export passes over the wide tensor eight times. Here its normalisation and scale are
 * folded into the expansion's weights, row by row, so it is written once and read once.
 */
export function residualBranch(
  { graph, weights }: Build,
  input: Value,
  [rows = 0, channels = 0, length = 0]: number[],
  layer: string,
): Value {
  return DILATIONS.reduce((signal, dilation, depth) => {
    const parameters = `${layer}.dconv.layers.${depth}`;
    const scope = `/${layer}/dconv/layers.${depth}/layers.${depth}`;
    const squeeze = weights.layer(`${parameters}.0`);
    const size = squeeze.bias.data.length + 1;
    const squeezed = convolve(graph, signal, squeeze, { dilations: [dilation], pads: [dilation, dilation] });
    const activated = graph.op('Gelu', [
      groupNorm(graph, squeezed, [rows, size - 1, length], weights.affine(`${scope}.1`)),
    ]);
    const hidden = graph.op('Pad', [activated, [0, 0, 0, 0, 1, 0], graph.scalar(1)]);

    const expansion = withBiasColumn(weights.layer(`${parameters}.3`));
    const statistics = expansionStatistics(graph, hidden, expansion, length);
    const norm = weights.affine(`${scope}.4`);
    const expand = (firstOutput: number, scales?: Weights): Value => {
      const scaled = (cell: number, factors: Weights): number =>
        factors.data[firstOutput + Math.floor(cell / size)]! * (scales?.data[Math.floor(cell / size)] ?? 1);
      const inBiasColumn = (cell: number): number => Number(cell % size === size - 1);
      const byStatistic = matrix(
        2,
        channels * size,
        (statistic, cell) =>
          scaled(cell, norm.weight) *
          (statistic === 0 ? expansion.data[firstOutput * size + cell]! : -inBiasColumn(cell)),
      );
      const shift = vector(channels * size, (cell) => scaled(cell, norm.bias) * inBiasColumn(cell));
      const rowWeights = graph.reshape(graph.op('Gemm', [statistics, byStatistic, shift]), [rows, channels, size]);
      return graph.op('MatMul', [rowWeights, hidden]);
    };
    return graph.op('Add', [signal, gate(graph, expand(0, weights.usedBy(`${scope}.6/Mul`)), expand(channels))]);
  }, input);
}
