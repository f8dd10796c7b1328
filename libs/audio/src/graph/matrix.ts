/** A dense row-major array of weights. */
export interface Weights {
  dims: number[];
  data: Float32Array;
}

export function vector(length: number, valueAt: (index: number) => number): Weights {
  return { dims: [length], data: matrix(1, length, (_, index) => valueAt(index)).data };
}

export function matrix(rows: number, columns: number, valueAt: (row: number, column: number) => number): Weights {
  const data = new Float32Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) data[row * columns + column] = valueAt(row, column);
  }
  return { dims: [rows, columns], data };
}

export function sumOver(count: number, term: (index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += term(index);
  return sum;
}

export function dot(first: Float32Array, second: Float32Array): number {
  // Two sums do not wait for each other.
  let even = first.length % 2 === 1 ? first.at(-1)! * second.at(-1)! : 0;
  let odd = 0;
  for (let index = 1; index < first.length; index += 2) {
    even += first[index - 1]! * second[index - 1]!;
    odd += first[index]! * second[index]!;
  }
  return even + odd;
}

export function transposed({ dims, data }: Weights): Weights {
  const rows = dims[0]!;
  const columns = data.length / rows;
  const result = new Float32Array(data.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) result[column * rows + row] = data[row * columns + column]!;
  }
  return { dims: [columns, rows], data: result };
}

/** Each index of the first axis, as a view. */
export function eachRow(weights: Weights): Float32Array[] {
  return Array.from({ length: weights.dims[0]! }, (_, row) => rowsOf(weights, row, 1).data);
}

/** The dot product of every two rows. */
export function gram(weights: Weights): Float32Array[] {
  const rows = eachRow(weights);
  const products = rows.map(() => new Float32Array(rows.length));
  for (const [row, values] of rows.entries()) {
    for (let other = 0; other <= row; other++)
      products[row]![other] = products[other]![row] = dot(values, rows[other]!);
  }
  return products;
}

/** Joins along the first axis. */
export function stacked(parts: Weights[]): Weights {
  const data = new Float32Array(sumOver(parts.length, (part) => parts[part]!.data.length));
  parts.reduce((offset, part) => (data.set(part.data, offset), offset + part.data.length), 0);
  return { dims: [sumOver(parts.length, (part) => parts[part]!.dims[0]!), ...parts[0]!.dims.slice(1)], data };
}

/** `first x second`. */
export function product(first: Weights, second: Weights): Weights {
  const [rows = 0, inner = 0] = first.dims;
  const columns = second.data.length / inner;
  const [left, right, data] = [first.data, second.data, new Float32Array(rows * columns)];
  for (let row = 0; row < rows; row++) {
    for (let step = 0; step < inner; step++) {
      const [factor, from, to] = [left[row * inner + step]!, step * columns, row * columns];
      if (factor === 0) continue;
      for (let column = 0; column < columns; column++) data[to + column]! += factor * right[from + column]!;
    }
  }
  return { dims: [rows, columns], data };
}

export function scaleColumns({ dims, data }: Weights, { data: scales }: Weights): Weights {
  const result = new Float32Array(data.length);
  for (let from = 0; from < data.length; from += scales.length) {
    for (let column = 0; column < scales.length; column++)
      result[from + column] = data[from + column]! * scales[column]!;
  }
  return { dims, data: result };
}

/** Part of the first axis. */
export function rowsOf({ dims, data }: Weights, from: number, count: number): Weights {
  const rowLength = data.length / dims[0]!;
  return { dims: [count, ...dims.slice(1)], data: data.subarray(from * rowLength, (from + count) * rowLength) };
}

export function withDims({ data }: Weights, dims: number[]): Weights {
  return { dims, data };
}

export function fromRows(rows: ArrayLike<number>[]): Weights {
  const columns = rows[0]!.length;
  const data = new Float32Array(rows.length * columns);
  for (const [index, row] of rows.entries()) data.set(row, index * columns);
  return { dims: [rows.length, columns], data };
}
