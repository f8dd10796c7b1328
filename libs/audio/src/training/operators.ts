// Differentiable operators. Operands that broadcast must have the same rank.
import type { Shaped, Value } from '../graph/graph-builder.ts';
import { sizeOf, type Tape } from './tape.ts';

export const VARIANCE_FLOOR = 1e-5;

const broadcast = (first: Shaped, second: Shaped): number[] =>
  first.shape.map((length, axis) => Math.max(length, second.shape[axis]!));
const collapse = (shape: number[], axes: number[]): number[] =>
  shape.map((length, axis) => (axes.includes(axis) ? 1 : length));

/** Sums a gradient over the axes along which its operand was repeated. */
function unbroadcast({ graph }: Tape, gradient: Value, from: number[], to: number[]): Value {
  const axes = [...from.keys()].filter((axis) => from[axis] !== to[axis]);
  return axes.length > 0 ? graph.op('ReduceSum', [gradient, axes]) : gradient;
}

export function constant(tape: Tape, number: number, like: Shaped): Shaped {
  const shape = like.shape.map(() => 1);
  return { value: tape.graph.constant(Float32Array.of(number), shape), shape };
}

export function add(tape: Tape, first: Shaped, second: Shaped): Shaped {
  const shape = broadcast(first, second);
  return tape.record(
    tape.graph.op('Add', [first.value, second.value]),
    shape,
    [first, (gradient) => unbroadcast(tape, gradient, shape, first.shape)],
    [second, (gradient) => unbroadcast(tape, gradient, shape, second.shape)],
  );
}

export function subtract(tape: Tape, first: Shaped, second: Shaped): Shaped {
  const { graph } = tape;
  const shape = broadcast(first, second);
  return tape.record(
    graph.op('Sub', [first.value, second.value]),
    shape,
    [first, (gradient) => unbroadcast(tape, gradient, shape, first.shape)],
    [second, (gradient) => graph.op('Neg', [unbroadcast(tape, gradient, shape, second.shape)])],
  );
}

export function multiply(tape: Tape, first: Shaped, second: Shaped): Shaped {
  const { graph } = tape;
  const shape = broadcast(first, second);
  return tape.record(
    graph.op('Mul', [first.value, second.value]),
    shape,
    [first, (gradient) => unbroadcast(tape, graph.op('Mul', [gradient, second.value]), shape, first.shape)],
    [second, (gradient) => unbroadcast(tape, graph.op('Mul', [gradient, first.value]), shape, second.shape)],
  );
}

export const scale = (tape: Tape, input: Shaped, factor: number): Shaped =>
  multiply(tape, input, constant(tape, factor, input));

export const offset = (tape: Tape, input: Shaped, amount: number): Shaped =>
  add(tape, input, constant(tape, amount, input));

/** An operator on each element. `slope` gives its derivative from its result. */
function elementwise(tape: Tape, input: Shaped, result: Value, slope: (result: Value) => Value): Shaped {
  return tape.record(result, input.shape, [input, (gradient) => tape.graph.op('Mul', [gradient, slope(result)])]);
}

export function relu(tape: Tape, input: Shaped, leak = 0): Shaped {
  const { graph } = tape;
  const result = leak
    ? graph.op('LeakyRelu', [input.value], { alpha: { float: leak } })
    : graph.op('Relu', [input.value]);
  // Clipping a steep line makes the step in two vectorised passes. Sign and Where go element by element.
  return elementwise(tape, input, result, () =>
    graph.op('Clip', [graph.op('Mul', [result, graph.scalar(1e20)]), graph.scalar(leak), graph.scalar(1)]),
  );
}

export function sigmoid(tape: Tape, input: Shaped): Shaped {
  const { graph } = tape;
  return elementwise(tape, input, graph.op('Sigmoid', [input.value]), (result) =>
    graph.op('Mul', [result, graph.op('Sub', [graph.scalar(1), result])]),
  );
}

export function absolute(tape: Tape, input: Shaped): Shaped {
  return elementwise(tape, input, tape.graph.op('Abs', [input.value]), () => tape.graph.op('Sign', [input.value]));
}

export function logarithm(tape: Tape, input: Shaped): Shaped {
  const { graph } = tape;
  return elementwise(tape, input, graph.op('Log', [input.value]), () => graph.op('Reciprocal', [input.value]));
}

export function squareRoot(tape: Tape, input: Shaped): Shaped {
  const { graph } = tape;
  return elementwise(tape, input, graph.op('Sqrt', [input.value]), (root) =>
    graph.op('Div', [graph.scalar(0.5), root]),
  );
}

export function reciprocal(tape: Tape, input: Shaped): Shaped {
  const { graph } = tape;
  return elementwise(tape, input, graph.op('Reciprocal', [input.value]), (result) =>
    graph.op('Neg', [graph.op('Mul', [result, result])]),
  );
}

/** Spelt out, because the runtime's Softmax transposes to reach any axis but the last. */
export function softmax(tape: Tape, input: Shaped, axis: number): Shaped {
  const { graph } = tape;
  const total = (value: Value): Value => graph.op('ReduceSum', [value, [axis]]);
  const largest = graph.op('ReduceMax', [input.value], { axes: [axis] });
  const powers = graph.op('Exp', [graph.op('Sub', [input.value, largest])]);
  const shares = graph.op('Div', [powers, total(powers)]);
  return tape.record(shares, input.shape, [
    input,
    (gradient) => graph.op('Mul', [shares, graph.op('Sub', [gradient, total(graph.op('Mul', [gradient, shares]))])]),
  ]);
}

/** Keeps the axes, with a length of 1. */
export function sum(tape: Tape, input: Shaped, axes: number[]): Shaped {
  return tape.record(tape.graph.op('ReduceSum', [input.value, axes]), collapse(input.shape, axes), [
    input,
    (gradient) => tape.graph.op('Expand', [gradient, input.shape]),
  ]);
}

export function mean(tape: Tape, input: Shaped, axes = [...input.shape.keys()]): Shaped {
  return scale(tape, sum(tape, input, axes), 1 / sizeOf(axes.map((axis) => input.shape[axis]!)));
}

/** To a mean of 0 and a variance of 1 over the axes. */
export function standardise(tape: Tape, input: Shaped, axes: number[]): Shaped & { centre: Value; variance: Value } {
  const { graph } = tape;
  const share = graph.scalar(1 / sizeOf(axes.map((axis) => input.shape[axis]!)));
  const average = (value: Value): Value => graph.op('Mul', [graph.op('ReduceSum', [value, axes]), share]);
  const centre = average(input.value);
  const centred = graph.op('Sub', [input.value, centre]);
  const variance = average(graph.op('Mul', [centred, centred]));
  const gain = graph.op('Reciprocal', [graph.op('Sqrt', [graph.op('Add', [variance, graph.scalar(VARIANCE_FLOOR)])])]);
  const result = graph.op('Mul', [centred, gain]);
  const backward = (gradient: Value): Value => {
    const along = graph.op('Mul', [result, average(graph.op('Mul', [gradient, result]))]);
    return graph.op('Mul', [graph.op('Sub', [graph.op('Sub', [gradient, average(gradient)]), along]), gain]);
  };
  return { ...tape.record(result, input.shape, [input, backward]), centre, variance };
}

export function reshape(tape: Tape, input: Shaped, shape: number[]): Shaped {
  const { graph } = tape;
  return tape.record(graph.op('Reshape', [input.value, shape]), shape, [
    input,
    (gradient) => graph.op('Reshape', [gradient, input.shape]),
  ]);
}

export function swapAxes(tape: Tape, input: Shaped, first: number, second: number): Shaped {
  const perm = input.shape.map((_, axis) => (axis === first ? second : axis === second ? first : axis));
  const swap = (value: Value): Value => tape.graph.op('Transpose', [value], { perm });
  const shape = perm.map((axis) => input.shape[axis]!);
  return tape.record(swap(input.value), shape, [input, swap]);
}

/** The stretch of an axis from `start`, with zeros where it lies outside the input. */
export function stretchOf(tape: Tape, input: Shaped, axis: number, start: number, length = input.shape[axis]!): Shaped {
  const { graph } = tape;
  const cut = (value: Value, available: number, from: number, wanted: number): Value => {
    const inside = graph.op('Slice', [value, [Math.max(0, from)], [Math.max(0, from + wanted)], [axis]]);
    const [before, after] = [-from, from + wanted - available].map((gap) => Math.min(wanted, Math.max(0, gap)));
    const pads = [before!, after!].flatMap((gap) => input.shape.map((_, each) => (each === axis ? gap : 0)));
    return before || after ? graph.op('Pad', [inside, pads]) : inside;
  };
  const available = input.shape[axis]!;
  return tape.record(cut(input.value, available, start, length), input.shape.with(axis, length), [
    input,
    (gradient) => cut(gradient, length, -start, available),
  ]);
}

export function join(tape: Tape, parts: Shaped[], axis: number): Shaped {
  const { graph } = tape;
  const lengths = parts.map(({ shape }) => shape[axis]!);
  const startOf = (index: number): number => lengths.slice(0, index).reduce((total, length) => total + length, 0);
  const values = parts.map(({ value }) => value);
  return tape.record(
    graph.op('Concat', values, { axis }),
    parts[0]!.shape.with(axis, startOf(parts.length)),
    ...parts.map((part, index): Parameters<Tape['record']>[2] => [
      part,
      (gradient) => graph.op('Slice', [gradient, [startOf(index)], [startOf(index + 1)], [axis]]),
    ]),
  );
}

/** Multiplies the matrices in the last two axes. */
export function matrixProduct(tape: Tape, left: Shaped, right: Shaped): Shaped {
  const { graph } = tape;
  const outer = broadcast(left, right).slice(0, -2);
  tape.work += sizeOf([...outer, ...left.shape.slice(-2), right.shape.at(-1)!]);
  const shrink = (gradient: Value, { shape }: Shaped): Value =>
    unbroadcast(tape, gradient, [...outer, ...shape.slice(-2)], shape);
  return tape.record(
    graph.op('MatMul', [left.value, right.value]),
    [...outer, left.shape.at(-2)!, right.shape.at(-1)!],
    [left, (gradient) => shrink(graph.op('FusedMatMul', [gradient, right.value], { transB: 1 }), left)],
    [right, (gradient) => shrink(graph.op('FusedMatMul', [left.value, gradient], { transA: 1 }), right)],
  );
}

export const KERNEL_SIZE = 5;
/** With these, a kernel of 5 halves or doubles an even length exactly. */
const STRIDED = { strides: [2, 2], pads: [1, 1, 2, 2] };

/**
 * A kernel's gradient is itself a convolution: of the fine image by the coarse one, dilated by the stride, with the
 * batch in the place of the channels.
 */
function kernelGradient({ graph }: Tape, fine: Value, coarse: Value): Value {
  const flip = (value: Value): Value => graph.op('Transpose', [value], { perm: [1, 0, 2, 3] });
  return flip(graph.op('Conv', [flip(fine), flip(coarse)], { dilations: STRIDED.strides, pads: STRIDED.pads }));
}

/** Halves an image of `[batch, channels, height, width]`. The kernel is `[outputs, channels, 5, 5]`. */
export function convolveDown(tape: Tape, input: Shaped, kernel: Shaped): Shaped {
  const { graph } = tape;
  const [batch, , height, width] = input.shape;
  tape.work += sizeOf([batch!, height! / 2, width! / 2, ...kernel.shape]);
  return tape.record(
    graph.op('Conv', [input.value, kernel.value], STRIDED),
    [batch!, kernel.shape[0]!, height! / 2, width! / 2],
    [input, (gradient) => graph.op('ConvTranspose', [gradient, kernel.value], STRIDED)],
    [kernel, (gradient) => kernelGradient(tape, input.value, gradient)],
  );
}

/** Doubles an image. The kernel is `[channels, outputs, 5, 5]`. */
export function convolveUp(tape: Tape, input: Shaped, kernel: Shaped): Shaped {
  const { graph } = tape;
  const [batch, , height, width] = input.shape;
  tape.work += sizeOf([batch!, height!, width!, ...kernel.shape]);
  return tape.record(
    graph.op('ConvTranspose', [input.value, kernel.value], STRIDED),
    [batch!, kernel.shape[1]!, 2 * height!, 2 * width!],
    [input, (gradient) => graph.op('Conv', [gradient, kernel.value], STRIDED)],
    [kernel, (gradient) => kernelGradient(tape, gradient, input.value)],
  );
}
