import type { Layer } from './exported-weights.ts';
import type { GraphBuilder, Value } from './graph-builder.ts';
import type { GraphTarget } from './graph-target.ts';
import { vector, type Weights } from './matrix.ts';

const LARGEST_LEVEL = 127;

/**
 * Rounds each output's weights to its own symmetric scale. Returns them input-major, as MatMul takes them.
 *
 * Without VNNI, x86 adds the products of each two neighbouring inputs in 16 bits. So for `int7` it is their sum that
 * must stay in range: that leaves a weight 7 bits where its neighbour is as large, and up to 8 elsewhere.
 */
function quantizeWeights({ dims, data }: Weights, precision: 'int8' | 'int7'): { levels: Int8Array; scales: Weights } {
  const outputs = dims[0]!;
  const inputs = data.length / outputs;
  const levels = new Int8Array(data.length);
  const scales = vector(outputs, (output) => {
    const row = data.subarray(output * inputs, (output + 1) * inputs);
    let peak = 0;
    for (let input = 0; input < inputs; input++) peak = Math.max(peak, Math.abs(row[input]!));
    if (precision === 'int7') {
      for (let input = 1; input < inputs; input += 2) peak = Math.max(peak, Math.abs(row[input - 1]! + row[input]!));
    }
    const scale = peak / LARGEST_LEVEL || 1;
    for (let input = 0; input < inputs; input++) levels[input * outputs + output] = Math.round(row[input]! / scale);
    return scale;
  });
  return { levels, scales };
}

/** A fully connected layer on `[tokens, inputs]`. With `float16` it takes and gives half floats; otherwise floats. */
export function linear(
  graph: GraphBuilder,
  input: Value,
  { weight, bias }: Layer,
  precision: GraphTarget['precision'],
): Value {
  const outputs = bias.data.length;
  const inputs = weight.data.length / outputs;
  if (precision === 'int8' || precision === 'int7') {
    const { levels, scales } = quantizeWeights(weight, precision);
    const noZeroPoint = '';
    return graph.op('DynamicQuantizeMatMul', [
      input,
      graph.constant(levels, [inputs, outputs]),
      scales,
      noZeroPoint,
      bias,
    ]);
  }
  // The runtime folds these casts when it loads the graph.
  const stored = (weights: Weights): Value | Weights => (precision === 'float16' ? graph.toHalf(weights) : weights);
  return graph.op('Gemm', [input, stored({ ...weight, dims: [outputs, inputs] }), stored(bias)], { transB: 1 });
}
