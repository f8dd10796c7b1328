import type { Shaped } from '../graph/graph-builder.ts';
import type { Design } from './design.ts';
import {
  add,
  convolveDown,
  convolveUp,
  join,
  KERNEL_SIZE,
  multiply,
  relu,
  reshape,
  squareRoot,
  standardise,
  VARIANCE_FLOOR,
} from './operators.ts';
import type { Tape } from './tape.ts';

const ENCODER_LEAK = 0.2;
const DROPOUT_LAYERS = 3;
const KERNEL_DEVIATION = 0.02;
/** The last layer has a bias for each stem and band, since convolutions cannot tell where in the spectrum they are. */
export const BAND_BIAS = 'mask.bias';

function batchNorm(tape: Tape, name: string, input: Shaped): Shaped {
  const shape = [1, input.shape[1]!, 1, 1];
  const batch = tape.training ? standardise(tape, input, [0, 2, 3]) : undefined;
  const centre = tape.statistic({ value: `${name}.mean`, shape, initial: 0, observed: batch?.centre });
  const variance = tape.statistic({ value: `${name}.variance`, shape, initial: 1, observed: batch?.variance });
  const gain = tape.parameter(`${name}.gain`, shape, { mean: 1 });
  const bias = tape.parameter(`${name}.bias`, shape);
  if (batch) return add(tape, multiply(tape, batch, gain), bias);
  const operands = [gain, bias, centre, variance].map((operand) => reshape(tape, operand, [shape[1]!]).value);
  const epsilon = { float: VARIANCE_FLOOR };
  return { value: tape.graph.op('BatchNormalization', [input.value, ...operands], { epsilon }), shape: input.shape };
}

function dropHalf(tape: Tape, name: string, input: Shaped): Shaped {
  if (!tape.training) return input;
  const mask = { value: `${name}.dropout`, shape: input.shape };
  tape.dropoutMasks.push(mask);
  return multiply(tape, input, mask);
}

/** The spectrogram U-Net of Jansson et al. (2017), from `[batch, 1, frames, bins]` to a plane of logits a stem. */
export function unet(tape: Tape, power: Shaped, { channels, layers, stems, bins }: Design): Shaped {
  const kernel = (name: string, coarse: number, fine: number): Shaped =>
    tape.parameter(`${name}.kernel`, [coarse, fine, KERNEL_SIZE, KERNEL_SIZE], { deviation: KERNEL_DEVIATION });
  const skips: Shaped[] = [];
  // The root of the magnitude. Logarithms would give as much weight to the faint cells, which the loss hardly sees.
  let image = squareRoot(tape, squareRoot(tape, power));
  for (let layer = 0; layer < layers; layer++) {
    const name = `encoder${layer}`;
    image = convolveDown(tape, image, kernel(name, channels * 2 ** layer, image.shape[1]!));
    image = relu(tape, batchNorm(tape, name, image), ENCODER_LEAK);
    skips.unshift(image);
  }
  for (const [layer, skip] of skips.slice(1).entries()) {
    const name = `decoder${layer}`;
    image = convolveUp(tape, image, kernel(name, image.shape[1]!, skip.shape[1]!));
    image = relu(tape, batchNorm(tape, name, image));
    image = join(tape, [layer < DROPOUT_LAYERS ? dropHalf(tape, name, image) : image, skip], 1);
  }
  image = convolveUp(tape, image, kernel('mask', image.shape[1]!, stems.length));
  return add(tape, image, tape.parameter(BAND_BIAS, [1, stems.length, 1, bins]));
}
