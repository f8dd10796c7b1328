import type { Shaped } from '../graph/graph-builder.ts';
import type { Design } from './design.ts';
import {
  add,
  join,
  logarithm,
  matrixProduct,
  mean,
  offset,
  relu,
  reshape,
  scale,
  standardise,
  stretchOf,
  subtract,
  swapAxes,
} from './operators.ts';
import { sizeOf, type Tape } from './tape.ts';

/** Planes that the blocks hand to the cells' own network, beside one for each stem. */
const HINT_PLANES = 3;
const CELL_CHANNELS = 16;
/** A cell is compared with those this many frames and bands away. */
const FRAME_OFFSETS = [-12, -6, -3, -1, 1, 3, 7];
const BAND_OFFSETS = [-1, 1];
const LONGEST_DILATION = 6;
/** The network hears nothing 65 dB under the patch's mean power, which is where codecs and noise floors differ. */
const HEARING_FLOOR = 3e-7;
const [TIME, BAND] = [2, 3];

/** A layer on the last axis. */
function dense(tape: Tape, name: string, input: Shaped, outputs: number, gain = 1): Shaped {
  const [outer, inputs] = [input.shape.slice(0, -1), input.shape.at(-1)!];
  const weights = tape.parameter(`${name}.weights`, [inputs, outputs], { deviation: gain / Math.sqrt(inputs) });
  const product = matrixProduct(tape, reshape(tape, input, [sizeOf(outer), inputs]), weights);
  return reshape(tape, add(tape, product, tape.parameter(`${name}.bias`, [1, outputs])), [...outer, outputs]);
}

/** A layer on the planes of `[batch, planes, frames, bins]`, the same for every cell. */
function mixPlanes(tape: Tape, name: string, input: Shaped, outputs: number, gain = 1): Shaped {
  const [batch, planes, ...cells] = input.shape;
  const weights = tape.parameter(`${name}.weights`, [1, outputs, planes!], { deviation: gain / Math.sqrt(planes!) });
  const product = matrixProduct(tape, weights, reshape(tape, input, [batch!, planes!, sizeOf(cells)]));
  return reshape(tape, product, [batch!, outputs, ...cells]);
}

/**
 * Residual convolutions along time, with the bands as channels and a reach that doubles with each. Every other block
 * also hears the whole patch's average, which tells it what instruments there are. A small network, shared by all
 * cells, then corrects each cell from its neighbours. Nearly all of this is large matrix products, so on a CPU it
 * learns from many times more audio a minute than the U-Net.
 */
export function dilatedNetwork(tape: Tape, power: Shaped, { channels, layers, stems }: Design): Shaped {
  const [batch, , frames, bins] = power.shape;
  // Brings the logarithms of real music to about -2 to 3.
  const levels = offset(tape, scale(tape, logarithm(tape, offset(tape, power, HEARING_FLOOR)), 0.25), 1.5);
  const contrast = subtract(tape, levels, mean(tape, levels, [TIME]));
  const change = (axis: number, distance: number): Shaped =>
    subtract(tape, stretchOf(tape, contrast, axis, distance), contrast);
  const changes = new Map(FRAME_OFFSETS.map((distance) => [distance, change(TIME, distance)]));
  const loudness = relu(tape, levels);

  const heard = join(tape, [levels, loudness, contrast, changes.get(-1)!, changes.get(1)!], BAND);
  let state = dense(tape, 'input', heard, channels);
  for (let layer = 0; layer < layers; layer++) {
    const name = `block${layer}`;
    const reach = 2 ** (layer % LONGEST_DILATION);
    const now = standardise(tape, state, [BAND]);
    const taps = join(tape, [stretchOf(tape, now, TIME, -reach), now, stretchOf(tape, now, TIME, reach)], BAND);
    let hidden = relu(tape, dense(tape, `${name}.taps`, taps, channels));
    if (layer % 2 === 1)
      hidden = add(tape, hidden, dense(tape, `${name}.patch`, mean(tape, hidden, [TIME]), channels, 0.3));
    state = add(tape, state, dense(tape, `${name}.output`, hidden, channels, 0.5));
  }
  const planeCount = stems.length + HINT_PLANES;
  const flat = dense(tape, 'planes', standardise(tape, state, [BAND]), planeCount * bins!, 0.3);
  const planes = swapAxes(tape, reshape(tape, flat, [batch!, frames!, planeCount, bins!]), 1, TIME);

  const neighbours = [...changes.values(), ...BAND_OFFSETS.map((distance) => change(BAND, distance))];
  const cell = mixPlanes(tape, 'cell', join(tape, [planes, levels, contrast, ...neighbours], 1), CELL_CHANNELS);
  const correction = mixPlanes(tape, 'correction', relu(tape, cell), stems.length, 0.5);
  return add(tape, stretchOf(tape, planes, 1, 0, stems.length), correction);
}
