// The one-pole filters of repair/track-meter.ts, in doubles, with the left side in one lane and the right in the other.
import { FLOAT, VECTOR } from '../vectors';

/** Added to each sample. In digital silence the filters would decay into subnormal numbers, which are very slow. */
const FLOOR = 1e-30;

/** The seven filters' last outputs, then the ten sums that `meter` leaves. */
const values = memory.data(17 * VECTOR, 16);

export function meterValues(): usize {
  return values;
}

function follow(last: v128, input: v128, rate: v128): v128 {
  return f64x2.relaxed_madd(f64x2.sub(input, last), rate, last);
}

/** Adds each side's square to one sum, and the sides' product to the next. */
function addPower(sums: usize, band: v128): void {
  v128.store(sums, f64x2.relaxed_madd(band, band, v128.load(sums)));
  v128.store(sums, f64x2.relaxed_madd(band, v128.shuffle<f64>(band, band, 1, 0), v128.load(sums, VECTOR)), VECTOR);
}

/** Sums the samples, the offset's energy, and the power of the sound and of its bass, middle and treble. */
export function meter(
  left: usize,
  right: usize,
  frames: i32,
  toOffset: f64,
  toSound: f64,
  toBass: f64,
  toMiddle: f64,
): void {
  let floor1 = v128.load(values);
  let floor2 = v128.load(values + VECTOR);
  let offset1 = v128.load(values + 2 * VECTOR);
  let offset2 = v128.load(values + 3 * VECTOR);
  let offset3 = v128.load(values + 4 * VECTOR);
  let bass = v128.load(values + 5 * VECTOR);
  let middle = v128.load(values + 6 * VECTOR);
  const sums = values + 7 * VECTOR;
  memory.fill(sums, 0, 10 * VECTOR);
  const offsetRate = f64x2.splat(toOffset);
  const soundRate = f64x2.splat(toSound);
  const bassRate = f64x2.splat(toBass);
  const middleRate = f64x2.splat(toMiddle);
  let floor = f64x2.splat(FLOOR);
  for (let at = 0; at < frames * FLOAT; at += FLOAT) {
    floor = f64x2.neg(floor);
    const samples = f64x2.add(
      f64x2.promote_low_f32x4(v128.load32_lane(right + at, v128.load32_zero(left + at), 1)),
      floor,
    );
    v128.store(sums, f64x2.add(v128.load(sums), samples));
    offset1 = follow(offset1, samples, offsetRate);
    offset2 = follow(offset2, offset1, offsetRate);
    offset3 = follow(offset3, offset2, offsetRate);
    v128.store(sums, f64x2.relaxed_madd(offset3, offset3, v128.load(sums, VECTOR)), VECTOR);
    floor1 = follow(floor1, samples, soundRate);
    floor2 = follow(floor2, f64x2.sub(samples, floor1), soundRate);
    const sound = f64x2.sub(f64x2.sub(samples, floor1), floor2);
    bass = follow(bass, sound, bassRate);
    middle = follow(middle, f64x2.sub(sound, bass), middleRate);
    inline.always(addPower(sums + 2 * VECTOR, sound));
    inline.always(addPower(sums + 4 * VECTOR, bass));
    inline.always(addPower(sums + 6 * VECTOR, middle));
    inline.always(addPower(sums + 8 * VECTOR, f64x2.sub(f64x2.sub(sound, bass), middle)));
  }
  v128.store(values, floor1);
  v128.store(values + VECTOR, floor2);
  v128.store(values + 2 * VECTOR, offset1);
  v128.store(values + 3 * VECTOR, offset2);
  v128.store(values + 4 * VECTOR, offset3);
  v128.store(values + 5 * VECTOR, bass);
  v128.store(values + 6 * VECTOR, middle);
}
