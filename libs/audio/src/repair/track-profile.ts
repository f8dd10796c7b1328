import type { StereoPower, TrackMeasures } from './track-meter.ts';

/** The mean and the deviation of a track's mono mix. */
export interface TrackLevel {
  mean: number;
  deviation: number;
}

/** How a track is put right for the models, which were all trained on finished mixes. */
export interface TrackProfile {
  /** What each side is multiplied by. It is negative for a reversed side, and 0 for one that holds no sound. */
  gains: [left: number, right: number];
  removesOffset: boolean;
  /** Of the track as the models hear it. */
  level: TrackLevel;
  warnings: string[];
}

const SIDES = ['left', 'right'] as const;
/** Anything shorter cannot be told from a fragment of a sound track. */
const MIN_SECONDS = 0.5;
/** -37 dB. In finished mixes the offset lies 44 dB or more under the sound. */
const MAX_OFFSET_SHARE = 2e-4;
/** An offset under 1% of full scale is not worth a warning. */
const NOTABLE_OFFSET = 0.01;
/**
 * How far one side's loudest moment must lie under the other's loud ones for it to be turned up, or taken for empty. A
 * copy of the other side is still worth turning up where anything else would count as empty.
 */
const IMBALANCE_DB = { weak: 8, empty: 20, emptyCopy: 30 };
const CLEAR_CORRELATION = 0.5;
const MIN_DEVIATION = 1e-8;

function correlation({ left, right, product }: StereoPower): number {
  return left * right > 0 ? product / Math.sqrt(left * right) : 0;
}

/**
 * Widening opposes the sides in the middle and treble but leaves the bass. A delay between them, or one odd synthesiser,
 * can oppose the bass but leaves the rest. Only a reversed wire opposes both.
 */
function isReversed({ bands }: TrackMeasures): boolean {
  const [bass = 0, middle = 0, treble = 0] = bands.map(correlation);
  if (bass < -CLEAR_CORRELATION) return middle + treble < -0.15;
  return bass < 0.1 && bass + middle + treble < -3 * CLEAR_CORRELATION;
}

function sideGains(measures: TrackMeasures, warn: (warning: string) => void): TrackProfile['gains'] {
  const { moments, sound } = measures;
  const gains: TrackProfile['gains'] = [1, 1];
  const [weak, strong] = moments[0].loud < moments[1].loud ? ([0, 1] as const) : ([1, 0] as const);
  const imbalance = moments[strong].loud - moments[weak].loudest;
  const isCopy = Math.abs(correlation(sound)) > CLEAR_CORRELATION;
  if (imbalance > (isCopy ? IMBALANCE_DB.emptyCopy : IMBALANCE_DB.empty)) {
    gains[weak] = 0;
    warn(`There is sound on the ${SIDES[strong]} side only. The stems have theirs on that side too.`);
    return gains;
  }
  // A side that is quieter and holds other sounds was panned so on purpose.
  if (imbalance > IMBALANCE_DB.weak && isCopy) gains[weak] = Math.sqrt(sound[SIDES[strong]] / sound[SIDES[weak]]);
  if (isReversed(measures)) {
    gains[1] *= -1;
    warn('One channel is in reverse polarity. The stems keep that, so like the input they cancel in mono.');
  }
  return gains;
}

function levelOf({ means, sound, frames }: TrackMeasures, gains: TrackProfile['gains']): TrackLevel {
  // A side that holds no sound is replaced by the other.
  const sides = gains.filter((gain) => gain !== 0).length;
  const [left, right] = [gains[0] / sides, gains[1] / sides];
  const apart = left ** 2 * sound.left + right ** 2 * sound.right;
  // Sides that nearly cancel have no mono mix to speak of, so their own level sets a floor.
  const energy = Math.max(apart + 2 * left * right * sound.product, apart / 50);
  return { mean: left * means[0] + right * means[1], deviation: Math.max(Math.sqrt(energy / frames), MIN_DEVIATION) };
}

/** A track with none of these faults gets gains of 1 and keeps its offset, so it is heard exactly as it is. */
export function profileOf(measures: TrackMeasures): TrackProfile {
  const { seconds, frames, offsetEnergy, sound } = measures;
  const warnings: string[] = [];
  const canTell = seconds >= MIN_SECONDS;
  const gains: TrackProfile['gains'] = canTell ? sideGains(measures, (warning) => warnings.push(warning)) : [1, 1];
  const removesOffset = canTell && offsetEnergy > MAX_OFFSET_SHARE * (sound.left + sound.right);
  if (removesOffset && offsetEnergy > 2 * frames * NOTABLE_OFFSET ** 2) {
    warnings.push('The audio has a DC offset. All of it is in the stem that holds the rest of the mix.');
  }
  const level = levelOf(measures, gains);
  return { gains, removesOffset, level: removesOffset ? { ...level, mean: 0 } : level, warnings };
}
