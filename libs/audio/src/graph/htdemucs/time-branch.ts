// The waveform's U-Net, as [1, channels, samples]. It normalises over its whole length, so it is not tiled.
import type { Shaped } from '../graph-builder.ts';
import { type Build, convolve, gatedPointwise, splitAndGate } from './blocks.ts';
import { residualBranch } from './residual-branch.ts';

const STRIDE = 4;
const PADDING = 2;

export function encodeTime(build: Build, input: Shaped, depth: number): Shaped {
  const { graph, weights, target } = build;
  const layer = (graph.scope = `tencoder.${depth}`);
  const conv = weights.layer(`${layer}.conv`);
  const [, inputChannels = 0, inputLength = 0] = input.shape;
  const length = Math.ceil(inputLength / STRIDE);
  const shape = [1, conv.bias.data.length, length];
  const missing = length * STRIDE - inputLength;
  const appended = target.evenPads ? missing : 0;
  // Not with Pad, which onnxruntime would fold back into the convolution's own pads.
  const zeros = { dims: [1, inputChannels, appended], data: new Float32Array(inputChannels * appended) };
  const whole = appended > 0 ? graph.op('Concat', [input.value, zeros], { axis: 2 }) : input.value;
  const pads = [PADDING, PADDING + missing - appended];
  const reduced = graph.op('Gelu', [convolve(graph, whole, conv, { strides: [STRIDE], pads })]);
  return {
    value: gatedPointwise(graph, residualBranch(build, reduced, shape, layer), weights.layer(`${layer}.rewrite`)),
    shape,
  };
}

/** A decoder layer up to its activation, cropped to `length`. */
export function decodeTime(build: Build, input: Shaped, depth: number, length: number): Shaped {
  const { graph, weights, target } = build;
  const layer = (graph.scope = `tdecoder.${depth}`);
  const gated = splitAndGate(graph, convolve(graph, input.value, weights.layer(`${layer}.rewrite`), { pads: [1, 1] }));
  const refined = residualBranch(build, gated, input.shape, layer);
  const { weight, bias } = weights.layer(`${layer}.conv_tr`);
  const surplus = input.shape[2]! * STRIDE - length;
  const sliced = target.evenPads ? surplus : 0;
  const pads = [PADDING, PADDING + surplus - sliced];
  const widened = graph.op('ConvTranspose', [refined, weight, bias], { strides: [STRIDE], pads });
  const value = sliced > 0 ? graph.op('Slice', [widened, [0], [length], [2]]) : widened;
  return { value, shape: [1, bias.data.length, length] };
}
