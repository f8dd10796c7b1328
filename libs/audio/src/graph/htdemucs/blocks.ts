import type { ExportedWeights, Layer } from '../exported-weights.ts';
import type { Attributes, GraphBuilder, Value } from '../graph-builder.ts';
import type { GraphTarget } from '../graph-target.ts';
import { rowsOf, vector, withDims } from '../matrix.ts';

export interface Build {
  graph: GraphBuilder;
  weights: ExportedWeights;
  target: GraphTarget;
}

export const NORM_EPSILON = 1e-5;

export function convolve(
  graph: GraphBuilder,
  input: Value,
  { weight, bias }: Layer,
  attributes: Attributes = {},
): Value {
  return graph.op('Conv', [input, weight, bias], attributes);
}

export function gate(graph: GraphBuilder, values: Value, gates: Value): Value {
  return graph.op('Mul', [values, graph.op('Sigmoid', [gates])]);
}

/** A gated linear unit over the channels of `[rows, channels, time]`. */
export function splitAndGate(graph: GraphBuilder, input: Value): Value {
  const [values, gates] = graph.multiOp('Split', [input], 2, { axis: 1 });
  return gate(graph, values!, gates!);
}

/** A 1x1 convolution and a gated linear unit, as two convolutions so that nothing has to be split. */
export function gatedPointwise(graph: GraphBuilder, input: Value, { weight, bias }: Layer): Value {
  const channels = bias.data.length / 2;
  const half = (from: number): Value =>
    convolve(graph, input, {
      weight: withDims(rowsOf(weight, from, channels), [channels, channels, 1]),
      bias: rowsOf(bias, from, channels),
    });
  return gate(graph, half(0), half(channels));
}

/** Brings each index of the first axis to zero mean and unit variance, then scales and shifts it. */
export function groupNorm(graph: GraphBuilder, input: Value, shape: number[], { weight, bias }: Layer): Value {
  const flat = graph.reshape(input, [shape[0]!, 1, -1]);
  const normal = graph.op('InstanceNormalization', [flat, vector(1, () => 1), vector(1, () => 0)], {
    epsilon: { float: NORM_EPSILON },
  });
  return graph.op('Add', [graph.op('Mul', [graph.reshape(normal, shape), weight]), bias]);
}
