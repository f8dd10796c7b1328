import type { Layer } from './exported-weights.ts';
import type { GraphBuilder, Value } from './graph-builder.ts';
import type { GraphTarget } from './graph-target.ts';
import { transposed, vector, type Weights } from './matrix.ts';

const LARGEST_LEVEL = { int8: 127, int7: 63 };

/** Rounds each output's weights to its own symmetric scale. Returns them input-major, as MatMul takes them. */
export function quantizeWeights({ dims, data }: Weights, largestLevel: number): { levels: Int8Array; scales: Weights } {
  const outputs = dims[0]!;
  const inputs = data.length / outputs;
  const levels = new Int8Array(data.length);
  const scales = vector(outputs, (output) => {
    const row = data.subarray(output * inputs, (output + 1) * inputs);
    let peak = 0;
    for (let input = 0; input < inputs; input++) peak = Math.max(peak, Math.abs(row[input]!));
    const scale = peak / largestLevel || 1;
    for (let input = 0; input < inputs; input++) levels[input * outputs + output] = Math.round(row[input]! / scale);
    return scale;
  });
  return { levels, scales };
}

/** A fully connected layer over the last axis. With `float16` it takes and gives half floats; otherwise floats. */
export function linear(
  graph: GraphBuilder,
  input: Value,
  { weight, bias }: Layer,
  precision: GraphTarget['precision'],
): Value {
  if (precision === 'int8' || precision === 'int7') {
    const { levels, scales } = quantizeWeights(weight, LARGEST_LEVEL[precision]);
    const quantized = graph.constant(levels, [levels.length / scales.data.length, scales.data.length]);
    const noZeroPoint = '';
    return graph.op('DynamicQuantizeMatMul', [input, quantized, scales, noZeroPoint, bias]);
  }
  // The runtime folds these casts when it loads the graph.
  const stored = (weights: Weights): Value | Weights => (precision === 'float16' ? graph.toHalf(weights) : weights);
  return graph.op('Add', [graph.op('MatMul', [input, stored(transposed(weight))]), stored(bias)]);
}
