// A signal is [positions, lanes, channels]: the spectrum's frequencies with a lane for each frame, or the waveform's
// samples in one lane. A convolution along the positions is then a Gather of each token's taps and a matrix product.
import { OPEN, type Shaped, type Value } from '../graph-builder.ts';
import { type Build, TILE_SIZE } from './blocks.ts';

export interface Sweep {
  /** How many windows there are, and how many positions lie between two. */
  count: number;
  stride: number;
  /** The first and last position that a window reads, relative to its start. Outside the signal they are zeros. */
  reach: [first: number, last: number];
  /** Zeros at each end of the lanes. */
  lanePadding?: number;
  /** How many values a window leads to, which sets the size of a tile. */
  size: number;
  /** With `count` indices of the first axis, which a tile must divide. */
  alongside?: Shaped | undefined;
  /** Of what a window gives. */
  resultShape: number[];
}

export interface Tile {
  /** How many windows it has. */
  count: number;
  alongside: Value | undefined;
  /** The channels at a position, relative to the tile's first window, and a lane for each cell of `dims`. */
  gather: (dims: number[], at: (...cell: number[]) => [position: number, lane: number]) => Value;
}

/** Runs `body` on a few windows at a time, and returns `[windows, ...resultShape]`, which may end in spare windows. */
export function sweep(
  { graph, target }: Build,
  input: Shaped,
  { count, stride, reach: [first, last], lanePadding = 0, size, alongside, resultShape }: Sweep,
  body: (tile: Tile) => Value,
): Value {
  const [positions = 0, lanes = 0, channels = 0] = input.shape;
  const tiles = target.tiled ? Math.ceil(count / Math.max(1, Math.floor(TILE_SIZE / size))) : 1;
  const perTile = Math.ceil(count / tiles);
  const after = (tiles * perTile - 1) * stride + last + 1 - positions;
  const padded = graph.op('Pad', [
    graph.reshape(input.value, input.shape),
    [-first, lanePadding, 0, after, lanePadding, 0],
  ]);
  const tokens = graph.reshape(padded, [OPEN, channels]);
  const width = lanes + 2 * lanePadding;
  const starts = { value: graph.indices([tiles], (tile) => tile * perTile * stride * width), shape: [tiles] };
  const shape = [tiles * perTile, ...resultShape];
  return graph.tiled(tiles, alongside ? [starts, alongside] : [starts], shape, ([start, part]) =>
    body({
      count: perTile,
      alongside: part,
      gather(dims, at) {
        const table = graph.indices(dims, (...cell) => {
          const [position, lane] = at(...cell);
          return (position - first) * width + lane + lanePadding;
        });
        return graph.op('Gather', [tokens, graph.op('Add', [table, start!])]);
      },
    }),
  );
}
