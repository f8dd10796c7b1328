/** A dense row-major array of weights. */
export interface Weights {
  dims: number[];
  data: Float32Array;
}

export function vector(length: number, valueAt: (index: number) => number): Weights {
  return { dims: [length], data: new Float32Array(length).map((_, index) => valueAt(index)) };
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

export function transposed({ dims, data }: Weights): Weights {
  const rows = dims[0]!;
  const columns = data.length / rows;
  return matrix(columns, rows, (column, row) => data[row * columns + column]!);
}

/** Part of the first axis. */
export function rowsOf({ dims, data }: Weights, from: number, count: number): Weights {
  const rowLength = data.length / dims[0]!;
  return { dims: [count, ...dims.slice(1)], data: data.subarray(from * rowLength, (from + count) * rowLength) };
}

export function withDims({ data }: Weights, dims: number[]): Weights {
  return { dims, data };
}
