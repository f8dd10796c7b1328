import type { Layer } from '../exported-weights.ts';
import { OPEN, type Shaped, type Value } from '../graph-builder.ts';
import { eachRow, fromRows, matrix, product, transposed, vector, type Weights, withDims } from '../matrix.ts';
import { type Build, dense, gate, unetPrecision } from './blocks.ts';
import { sweep } from './windows.ts';

type Transforms = Record<'input' | 'kernel' | 'output', number[][]>;

/** Winograd's F(4, 3). Along both axes, it gives 16 outputs of a 3x3 convolution from 36 products instead of 144. */
// prettier-ignore
const FOUR: Transforms = {
  input: [[4, 0, -5, 0, 1, 0], [0, -4, -4, 1, 1, 0], [0, 4, -4, -1, 1, 0], [0, -2, -1, 2, 1, 0], [0, 2, -1, -2, 1, 0], [0, 4, 0, -5, 0, 1]],
  kernel: [[1 / 4, 0, 0], [-1 / 6, -1 / 6, -1 / 6], [-1 / 6, 1 / 6, -1 / 6], [1 / 24, 1 / 12, 1 / 6], [1 / 24, -1 / 12, 1 / 6], [0, 0, 1]],
  output: [[1, 1, 1, 1, 1, 0], [0, 1, -1, 2, -2, 0], [0, 1, 1, 4, 4, 0], [0, 1, -1, 8, -8, 1]],
};
/** F(2, 3) saves less, but hardly amplifies rounding, so its products can be in 8 bits. */
// prettier-ignore
const TWO: Transforms = {
  input: [[1, 0, -1, 0], [0, 1, 1, 0], [0, -1, 1, 0], [0, 1, 0, -1]],
  kernel: [[1, 0, 0], [1 / 2, 1 / 2, 1 / 2], [1 / 2, -1 / 2, 1 / 2], [0, 0, 1]],
  output: [[1, 1, 1, 0], [0, 1, -1, -1]],
};

/** An `[outputs, channels]` matrix for each point of a patch. */
function patchKernels({ weight }: Layer, { kernel }: Transforms): Weights[] {
  const side = kernel.length;
  const bothAxes = matrix(
    side * side,
    9,
    (point, tap) => kernel[Math.floor(point / side)]![Math.floor(tap / 3)]! * kernel[point % side]![tap % 3]!,
  );
  const byTap = transposed(withDims(weight, [weight.data.length / 9, 9]));
  return eachRow(product(bothAxes, byTap)).map((data) => ({ data, dims: weight.dims.slice(0, 2) }));
}

/** A GPU's library chooses its own algorithm, and its float32 products can have too few bits for ours. */
function plainConvolution({ graph }: Build, { value, shape }: Shaped, { weight, bias }: Layer): Value {
  const planes = graph.transpose(graph.reshape(value, [1, ...shape]), [0, 3, 1, 2]);
  const mixed = graph.op('Conv', [planes, weight, bias], { pads: [1, 1, 1, 1] });
  const [values, gates] = graph.multiOp('Split', [mixed], 2, { axis: 1 });
  return graph.transpose(gate(graph, values!, gates!), [0, 2, 3, 1]);
}

/** A 3x3 convolution of `[rows, frames, channels]` and a gated linear unit. `finish` completes some whole rows. */
export function gated3x3(build: Build, input: Shaped, layer: Layer, finish: (rows: Shaped) => Value): Value {
  const { graph, target } = build;
  const [rows = 0, frames = 0, channels = 0] = input.shape;
  if (!target.tiled) return finish({ ...input, value: plainConvolution(build, input, layer) });

  const quantized = unetPrecision(build) !== 'float32';
  const transforms = quantized ? TWO : FOUR;
  const [side, step] = [transforms.input.length, transforms.output.length];
  const across = frames / step;
  const kernels = patchKernels(layer, transforms);
  const mix = (factors: number[][], points: Value): Value => {
    const alongRows = graph.op('MatMul', [fromRows(factors), graph.reshape(points, [side, OPEN])]);
    return graph.op('MatMul', [fromRows(factors), graph.reshape(alongRows, [factors.length, side, OPEN])]);
  };
  const multiply = (points: Value): Value => {
    if (!quantized) {
      const byInput = fromRows(kernels.map((kernel) => transposed(kernel).data));
      const batches = graph.reshape(points, [side * side, OPEN, channels]);
      return graph.op('MatMul', [batches, withDims(byInput, [side * side, channels, 2 * channels])]);
    }
    const bias = vector(2 * channels, () => 0);
    const parts = graph.multiOp('Split', [graph.reshape(points, [OPEN, channels])], side * side, { axis: 0 });
    const products = parts.map((part, point) => dense(build, part, { weight: kernels[point]!, bias }));
    return graph.op('Concat', products, { axis: 0 });
  };

  const resultShape = [step * frames, channels];
  const size = step * frames * channels;
  const bands = { count: rows / step, stride: step, lanePadding: 1, size, resultShape };
  return sweep(build, input, { ...bands, reach: [-1, step] }, ({ count, gather }) => {
    const patches = gather([side, side, count, across], (row, frame, band, patch) => [
      band * step + row - 1,
      patch * step + frame - 1,
    ]);
    const mixed = mix(transforms.output, multiply(mix(transforms.input, patches)));
    const halves = graph.reshape(graph.op('Add', [graph.reshape(mixed, [OPEN, 2 * channels]), layer.bias]), [
      OPEN,
      channels,
    ]);
    const inOrder = (half: number): Value => {
      const order = graph.indices(
        [count, step, across, step],
        (band, row, patch, frame) => 2 * (((row * step + frame) * count + band) * across + patch) + half,
      );
      return graph.op('Gather', [halves, order]);
    };
    return finish({ value: gate(graph, inOrder(0), inOrder(1)), shape: [count * step, frames, channels] });
  });
}
