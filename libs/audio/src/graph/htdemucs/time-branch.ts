// The waveform's U-Net, as [1, channels, samples]. It normalises over its whole length, so it is not tiled.
import type { Shaped } from '../graph-builder.ts';
import { type Build, convolve, gatedPointwise, splitAndGate } from './blocks.ts';
import { residualBranch } from './residual-branch.ts';

const STRIDE = 4;
const PADDING = 2;

export function encodeTime(build: Build, input: Shaped, depth: number): Shaped {
  const { graph, weights } = build;
  const layer = (graph.scope = `tencoder.${depth}`);
  const conv = weights.layer(`${layer}.conv`);
  const inputLength = input.shape[2]!;
  const length = Math.ceil(inputLength / STRIDE);
  const shape = [1, conv.bias.data.length, length];
  const pads = [PADDING, PADDING + length * STRIDE - inputLength];
  const reduced = graph.op('Gelu', [convolve(graph, input.value, conv, { strides: [STRIDE], pads })]);
  return {
    value: gatedPointwise(graph, residualBranch(build, reduced, shape, layer), weights.layer(`${layer}.rewrite`)),
    shape,
  };
}

/** A decoder layer up to its activation, cropped to `length`. */
export function decodeTime(build: Build, input: Shaped, depth: number, length: number): Shaped {
  const { graph, weights } = build;
  const layer = (graph.scope = `tdecoder.${depth}`);
  const gated = splitAndGate(graph, convolve(graph, input.value, weights.layer(`${layer}.rewrite`), { pads: [1, 1] }));
  const refined = residualBranch(build, gated, input.shape, layer);
  const { weight, bias } = weights.layer(`${layer}.conv_tr`);
  const pads = [PADDING, PADDING + input.shape[2]! * STRIDE - length];
  const value = graph.op('ConvTranspose', [refined, weight, bias], { strides: [STRIDE], pads });
  return { value, shape: [1, bias.data.length, length] };
}
