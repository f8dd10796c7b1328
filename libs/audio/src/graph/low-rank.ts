import { dot, fromRows, gram, type Weights } from './matrix.ts';

/** What the subspace captures settles long before its single directions do. */
const ITERATIONS = 6;

function applied(rows: Float32Array[], direction: Float32Array): Float32Array {
  const result = new Float32Array(rows.length);
  for (let row = 0; row < rows.length; row++) result[row] = dot(rows[row]!, direction);
  return result;
}

function scale(values: Float32Array, factor: number): Float32Array {
  for (let index = 0; index < values.length; index++) values[index]! *= factor;
  return values;
}

/** Gram-Schmidt in place, under the inner product `a x metric x b`. Returns `metric x direction` for each. */
function orthonormalize(directions: Float32Array[], metric: Float32Array[]): Float32Array[] {
  const duals: Float32Array[] = [];
  for (const direction of directions) {
    // The second round removes what rounding left of the far larger directions.
    for (let step = 0; step < 2 * duals.length; step++) {
      const [overlap, earlier] = [dot(direction, duals[step % duals.length]!), directions[step % duals.length]!];
      for (let index = 0; index < direction.length; index++) direction[index]! -= overlap * earlier[index]!;
    }
    const dual = applied(metric, direction);
    const factor = 1 / Math.sqrt(dot(direction, dual));
    scale(direction, factor);
    duals.push(scale(dual, factor));
  }
  return duals;
}

/**
 * Two matrices of `size` rows and full rank meet only as `transposed(first) x second`. Returns a `[rank, size]` matrix
 * to put in front of each, so that this product changes least. Both sides come out equally large, which suits rounding.
 */
export function narrowPair(first: Weights, second: Weights, rank: number): [first: Weights, second: Weights] {
  const [metric, spread] = [gram(first), gram(second)];
  let duals = metric.slice(0, rank);
  let directions: Float32Array[] = [];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    directions = duals.map((dual) => applied(spread, dual));
    duals = orthonormalize(directions, metric);
  }
  const balance = duals.map((dual) => dot(dual, applied(spread, dual)) ** 0.25);
  return [
    fromRows(directions.map((direction, index) => scale(direction, balance[index]!))),
    fromRows(duals.map((dual, index) => scale(dual, 1 / balance[index]!))),
  ];
}
