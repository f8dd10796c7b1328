import type { ExportedWeights, Layer } from '../exported-weights.ts';
import { type GraphBuilder, OPEN, type Shaped, type Value } from '../graph-builder.ts';
import type { GraphTarget } from '../graph-target.ts';
import { linear } from '../linear.ts';
import { rowsOf, vector } from '../matrix.ts';
import type { Shortcuts } from './shortcuts.ts';

export interface Build {
  graph: GraphBuilder;
  weights: ExportedWeights;
  target: GraphTarget;
  shortcuts: Shortcuts;
}

export const NORM_EPSILON = 1e-5;
/** How many values of a layer's signal are in a tile, so that it stays in cache. */
export const TILE_SIZE = 384 * 336;

/** For the part of a U-Net that is being written. */
export function unetPrecision({ graph, target, shortcuts }: Build): GraphTarget['precision'] {
  return target.precision !== 'float16' && shortcuts.quantized.includes(graph.scope) ? target.precision : 'float32';
}

export function dense(build: Build, input: Value, layer: Layer): Value {
  return linear(build.graph, input, layer, unetPrecision(build));
}

export function outputsOf({ weight, bias }: Layer, from: number, count: number): Layer {
  return { weight: rowsOf(weight, from, count), bias: rowsOf(bias, from, count) };
}

export function gate(graph: GraphBuilder, values: Value, gates: Value): Value {
  return graph.op('Mul', [values, graph.op('Sigmoid', [gates])]);
}

/** A layer and a gated linear unit, as two layers so that nothing has to be split. */
export function gatedDense(build: Build, input: Value, layer: Layer): Value {
  const channels = layer.bias.data.length / 2;
  const half = (from: number): Value => dense(build, input, outputsOf(layer, from, channels));
  return gate(build.graph, half(0), half(channels));
}

/** Brings each index of the first axis to zero mean and unit variance, then scales and shifts it. */
export function groupNorm(graph: GraphBuilder, input: Value, shape: number[], { weight, bias }: Layer): Value {
  const flat = graph.reshape(input, [shape[0]!, 1, OPEN]);
  const normal = graph.op('InstanceNormalization', [flat, vector(1, () => 1), vector(1, () => 0)], {
    epsilon: { float: NORM_EPSILON },
  });
  return graph.op('Add', [graph.op('Mul', [graph.reshape(normal, shape), weight]), bias]);
}

/**
 * Runs a `body` that treats every token alike and keeps the first input's shape. Inputs are `[tokens, channels]`. They
 * are tiled unless they are part of a tile already, or no tile of a useful size divides them.
 */
export function tokenwise({ graph, target }: Build, inputs: Shaped[], body: (parts: Value[]) => Value): Value {
  const { shape } = inputs[0]!;
  const [tokens = 0, channels = 0] = shape;
  const fewest = target.tiled && !graph.inLoop ? Math.ceil((tokens * channels) / TILE_SIZE) : 1;
  const tiles = Array.from({ length: 2 * fewest }, (_, more) => fewest + more).find((count) => tokens % count === 0);
  return graph.tiled(tiles ?? 1, inputs, shape, body);
}
