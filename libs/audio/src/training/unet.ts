import type { Shaped } from '../graph/graph-builder.ts';
import type { Design } from './design.ts';
import {
  add,
  convolveDown,
  convolveUp,
  inverseDeviation,
  join,
  KERNEL_SIZE,
  multiply,
  relu,
  standardise,
  subtract,
} from './operators.ts';
import type { Tape } from './tape.ts';

const ENCODER_LEAK = 0.2;
const DROPOUT_LAYERS = 3;
const KERNEL_DEVIATION = 0.02;

function batchNorm(tape: Tape, name: string, input: Shaped): Shaped {
  const shape = [1, input.shape[1]!, 1, 1];
  const batch = tape.training ? standardise(tape, input, [0, 2, 3]) : undefined;
  const centre = tape.statistic({ value: `${name}.mean`, shape, initial: 0, observed: batch?.centre });
  const variance = tape.statistic({ value: `${name}.variance`, shape, initial: 1, observed: batch?.variance });
  const standard =
    batch ?? multiply(tape, subtract(tape, input, centre), { value: inverseDeviation(tape, variance.value), shape });
  const scaled = multiply(tape, standard, tape.parameter(`${name}.gain`, shape, { mean: 1 }));
  return add(tape, scaled, tape.parameter(`${name}.bias`, shape));
}

function dropHalf(tape: Tape, name: string, input: Shaped): Shaped {
  if (!tape.training) return input;
  const mask = { value: `${name}.dropout`, shape: input.shape };
  tape.dropoutMasks.push(mask);
  return multiply(tape, input, mask);
}

/** The spectrogram U-Net of Jansson et al. (2017), from `[batch, 1, frames, bins]` to a plane of logits a stem. */
export function unet(tape: Tape, levels: Shaped, { channels, layers, stems }: Design): Shaped {
  const kernel = (name: string, coarse: number, fine: number): Shaped =>
    tape.parameter(`${name}.kernel`, [coarse, fine, KERNEL_SIZE, KERNEL_SIZE], { deviation: KERNEL_DEVIATION });
  const skips: Shaped[] = [];
  let image = levels;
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
  return add(tape, image, tape.parameter('mask.bias', [1, stems.length, 1, 1]));
}
