import type { Design } from './design.ts';
import type { Dice } from './dice.ts';
import type { Examples } from './examples.ts';
import { sourceCount } from './objective.ts';

const SAMPLED_PATCHES = 64;
const LEAST_SHARE = 0.002;

/**
 * For each stem and band, the logit of the stem's usual share of the power: the best fixed filter. A network that starts
 * from it need not spend its first hundreds of steps on learning that a bass has no treble.
 */
export function averageLogits(examples: Examples, design: Design, dice: Dice): Float32Array {
  const { stems, bins, frames, exhaustive } = design;
  const powers = Array.from({ length: sourceCount(design) }, () => new Float64Array(bins));
  for (let slots = 0; slots < SAMPLED_PATCHES * powers.length;) {
    const { real, imaginary, gains } = examples.remixed(dice);
    for (let slot = 0, cell = 0; cell < real.length; slot++, slots++) {
      const power = powers[slot % powers.length]!;
      for (let frame = 0; frame < frames; frame++) {
        for (let band = 0; band < bins; band++, cell++) {
          power[band]! += gains[slot * bins + band]! ** 2 * (real[cell]! ** 2 + imaginary[cell]! ** 2);
        }
      }
    }
  }
  return Float32Array.from({ length: stems.length * bins }, (_, index) => {
    const band = index % bins;
    const share = powers[Math.floor(index / bins)]![band]! / powers.reduce((sum, power) => sum + power[band]!, 1e-20);
    return Math.log((share + LEAST_SHARE) / (exhaustive ? 1 : 1 - share + LEAST_SHARE));
  });
}
