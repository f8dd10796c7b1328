// From the stems' spectra to a loss: mixing, the network, and the comparison of its masks with the truth.
import { bandEdges } from '../backends/mask-bands.ts';
import type { Shaped } from '../graph/graph-builder.ts';
import type { Design, Method } from './design.ts';
import { dilatedNetwork } from './dilated-network.ts';
import {
  absolute,
  add,
  logarithm,
  mean,
  multiply,
  offset,
  reciprocal,
  relu,
  scale,
  sigmoid,
  softmax,
  squareRoot,
  stretchOf,
  subtract,
  sum,
} from './operators.ts';
import type { Tape } from './tape.ts';
import { unet } from './unet.ts';

const NETWORKS = { unet, dilated: dilatedNetwork };
const CELLS = [2, 3];
const SILENT_POWER = 1e-12;
/** An error stops counting 27 dB under its stem, or 42 dB under the mix. */
const [STEM_FLOOR, MIX_FLOOR] = [2e-3, 6e-5];
const CROSS_ENTROPY_WEIGHT = 15;

/** Every stem is a source, and so is the rest of the mix, which comes last. */
export const sourceCount = ({ stems }: Pick<Design, 'stems'>): number => stems.length + 1;

/** The graph inputs that carry a batch. */
export function batchInputs(design: Design, batch: number): Record<'real' | 'imaginary' | 'gains', Shaped> {
  const shape = [batch, sourceCount(design), design.frames, design.bins];
  return {
    real: { value: 'real', shape },
    imaginary: { value: 'imaginary', shape },
    gains: { value: 'gains', shape: shape.with(2, 1) },
  };
}

/** From a mix's power, `[batch, 1, frames, bins]`, to a mask for each stem. How loud the mix is makes no difference. */
export function masksOf(tape: Tape, power: Shaped, design: Design): Shaped {
  const relative = multiply(tape, power, reciprocal(tape, offset(tape, mean(tape, power, CELLS), SILENT_POWER)));
  const logits = NETWORKS[design.network](tape, relative, design);
  return design.exhaustive ? softmax(tape, logits, 1) : sigmoid(tape, logits);
}

/**
 * A band is stored as one complex number. That is exact for a single bin. In a wider band two sources cancel in some
 * bins and add in others, so the effect of their phases shrinks with the root of its width.
 */
function coherence(tape: Tape, { fftSize, bins }: Design): Shaped {
  const edges = bandEdges(fftSize, bins);
  const shares = Float32Array.from({ length: bins }, (_, band) => Math.sqrt(2 / (1 + edges[band + 1]! - edges[band]!)));
  const shape = [1, 1, 1, bins];
  return { value: tape.graph.constant(shares, shape), shape };
}

/**
 * Between the masks and each stem's share of a cell, with loud cells counting a little more. SDR alone first drives a
 * quiet stem's mask to zero, where its gradient vanishes. This one's does not.
 */
function crossEntropy(tape: Tape, masks: Shaped, stemPower: Shaped, power: Shaped, { exhaustive }: Design): Shaped {
  const over = (value: Shaped, divisor: Shaped): Shaped =>
    multiply(tape, value, reciprocal(tape, offset(tape, divisor, SILENT_POWER)));
  const loudness = squareRoot(tape, squareRoot(tape, power));
  const weightPerPower = over(over(loudness, mean(tape, loudness, CELLS)), power);
  const term = (share: Shaped, mask: Shaped, least: number): Shaped =>
    mean(
      tape,
      sum(tape, multiply(tape, multiply(tape, share, weightPerPower), logarithm(tape, offset(tape, mask, least))), [1]),
    );
  const claimed = term(stemPower, masks, 1e-20);
  if (exhaustive) return scale(tape, claimed, -1);
  const left = term(subtract(tape, power, stemPower), offset(tape, scale(tape, masks, -1), 1), 1e-6);
  return scale(tape, add(tape, claimed, left), -1);
}

export interface Objective {
  loss: Shaped;
  /** Both `[batch, stems, 1, 1]`. Their ratio is the SDR. */
  stemEnergy: Shaped;
  errorEnergy: Shaped;
  mixEnergy: Shaped;
}

export function objectiveOf(tape: Tape, design: Design, method: Pick<Method, 'batch' | 'loss'>): Objective {
  const inputs = batchInputs(design, method.batch);
  const real = multiply(tape, inputs.real, inputs.gains);
  const imaginary = multiply(tape, inputs.imaginary, inputs.gains);
  const along = (otherReal: Shaped, otherImaginary: Shaped): Shaped =>
    add(tape, multiply(tape, real, otherReal), multiply(tape, imaginary, otherImaginary));
  const power = along(real, imaginary);
  const interference = subtract(tape, along(sum(tape, real, [1]), sum(tape, imaginary, [1])), power);
  // Each source's inner product with the mix. Together they are the mix's power.
  const shares = add(tape, power, multiply(tape, interference, coherence(tape, design)));
  const mixPower = relu(tape, sum(tape, shares, [1]));
  const ofStems = (sources: Shaped): Shaped => stretchOf(tape, sources, 1, 0, design.stems.length);
  const stemPower = ofStems(power);

  const masks = masksOf(tape, mixPower, design);
  const stemEnergy = sum(tape, stemPower, CELLS);
  const mixEnergy = sum(tape, mixPower, CELLS);
  // |mask x mix - stem|², multiplied out.
  const excess = multiply(
    tape,
    masks,
    subtract(tape, multiply(tape, masks, mixPower), scale(tape, ofStems(shares), 2)),
  );
  const errorEnergy = relu(tape, add(tape, sum(tape, excess, CELLS), stemEnergy));
  const energies = { stemEnergy, errorEnergy, mixEnergy };

  if (method.loss === 'l1') {
    const mix = squareRoot(tape, mixPower);
    const distance = absolute(tape, subtract(tape, multiply(tape, masks, mix), squareRoot(tape, stemPower)));
    const perLevel = reciprocal(tape, offset(tape, mean(tape, mix, CELLS), Math.sqrt(SILENT_POWER)));
    return { ...energies, loss: mean(tape, multiply(tape, mean(tape, distance, CELLS), perLevel)) };
  }
  const floor = offset(
    tape,
    add(tape, scale(tape, stemEnergy, STEM_FLOOR), scale(tape, mixEnergy, MIX_FLOOR)),
    SILENT_POWER,
  );
  const overFloor = offset(tape, multiply(tape, errorEnergy, reciprocal(tape, floor)), 1);
  const decibels = scale(tape, mean(tape, logarithm(tape, overFloor)), 10 / Math.LN10);
  const guide = crossEntropy(tape, masks, stemPower, sum(tape, power, [1]), design);
  return { ...energies, loss: add(tape, decibels, scale(tape, guide, CROSS_ENTROPY_WEIGHT)) };
}
