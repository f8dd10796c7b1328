/** Bytes in a float, and in a vector of four. */
export const FLOAT = 4;
export const VECTOR = 16;

/** `sum + first * second`, rounded once where the processor can. So last bits differ by machine, as a model's do. */
export function addProduct(sum: v128, first: v128, second: v128): v128 {
  return f32x4.relaxed_madd(first, second, sum);
}

export function sumOfLanes(vector: v128): f32 {
  const halves = f32x4.add(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

export function maxOfLanes(vector: v128): f32 {
  const halves = f32x4.pmax(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/** The lower two lanes of each, taken in turn. */
export function zipLow(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 0, 4, 1, 5);
}

export function zipHigh(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 2, 6, 3, 7);
}

/** The upper half moved down, for the operations that widen the lower one. */
export function upperHalf(vector: v128): v128 {
  return v128.shuffle<f64>(vector, vector, 1, 1);
}

export function lowerHalves(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

export function upperHalves(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}
