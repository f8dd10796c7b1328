// Where the CPU's graph departs from the model. Each entry was chosen by how little it changes its layer's output on
// music, so the tables hold only for the weights that they were measured on.
import type { Quality } from '#domain';
import type { GraphTarget } from '../graph-target.ts';

const MEASURED_WEIGHTS = 'da9e5101ee0804d04933974b59d8aae9c862e80e14f2f24e7c74cae76bdbe748';

/** Heads of one layer that attend in the same way. With only `heads` set, they are exact. */
export interface HeadGroup {
  heads: number[];
  /** Dimensions kept, of 64, for queries and keys and for values. */
  scoreSize?: number;
  valueSize?: number;
  /** For heads that listen close by: how many frames around a query they hear. */
  band?: number;
  /** For heads that average over many keys: they hear one in so many. */
  keyStep?: number;
  /** For heads that give everything to one of a few keys: how many are kept, chosen anew for each segment. */
  favourites?: number;
}

export interface Shortcuts {
  /** The parts of the U-Nets that are computed in 8 bits. */
  quantized: string[];
  /** By transformer layer, how many of its 2,048 feed-forward neurons are kept. */
  neurons: Partial<Record<string, number>>;
  heads: Partial<Record<string, HeadGroup[]>>;
}

const EVERY_HEAD = [0, 1, 2, 3, 4, 5, 6, 7];
const NONE: Shortcuts = { quantized: [], neurons: {}, heads: {} };
const NEURONS = { 'layers.0': 896, 'layers.1': 896, 'layers.2': 1792, 'layers.3': 1792 };

/** `sparseness` multiplies the step between the keys that are heard. */
function headGroups(sparseness: number): Shortcuts['heads'] {
  const keyStep = 2 * sparseness;
  return {
    'layers.0': [{ heads: EVERY_HEAD, scoreSize: 16, valueSize: 32, favourites: 192 }],
    'layers.1': [{ heads: EVERY_HEAD, scoreSize: 16, valueSize: 16, favourites: 64 }],
    'layers.2': [
      { heads: [0], scoreSize: 32, valueSize: 32, band: 96 },
      { heads: [1, 2, 3, 4, 5, 6, 7], scoreSize: 32, valueSize: 32, keyStep: sparseness },
    ],
    'layers.3': [
      { heads: [4, 5], scoreSize: 32, valueSize: 32, band: 72 },
      { heads: [0, 1, 2, 3, 6, 7], scoreSize: 16, valueSize: 32, keyStep: 4 },
    ],
    'layers.4': [
      { heads: [2, 6], scoreSize: 32, valueSize: 32, band: 120 },
      { heads: [0, 1, 3, 4, 5, 7], scoreSize: 32, valueSize: 32, keyStep },
    ],
    'layers_t.0': [
      { heads: [0, 2, 6], valueSize: 48, band: 96 },
      { heads: [1, 3, 4, 5, 7], valueSize: 48, keyStep: sparseness },
    ],
    'layers_t.1': [
      { heads: [1, 2], scoreSize: 32, valueSize: 32, band: 72 },
      { heads: [0, 3, 4, 5, 6, 7], scoreSize: 16, valueSize: 32, keyStep },
    ],
    'layers_t.2': [{ heads: [3, 7], band: 96 }, { heads: [0, 1, 2, 4, 5, 6] }],
    'layers_t.3': [
      { heads: [1, 4, 7], scoreSize: 48, valueSize: 48, band: 72 },
      { heads: [0, 2, 3, 5, 6], scoreSize: 32, valueSize: 32, keyStep },
    ],
    'layers_t.4': [{ heads: [5, 7], band: 120 }, { heads: [0, 1, 2, 3, 4, 6] }],
  };
}

/** The encoder and decoder layers of both U-Nets, from a depth of 0 (48 channels) to 3 (384). */
const atDepths = (...depths: number[]): string[] =>
  depths.flatMap((depth) =>
    ['', 't'].flatMap((branch) => {
      const decoder = `${branch}decoder.${3 - depth}`;
      return [`${branch}encoder.${depth}`, decoder, `${decoder}.up`];
    }),
  );

const BY_QUALITY: Record<Quality, Shortcuts> = {
  fast: {
    quantized: ['embedding', ...atDepths(2, 3), 'encoder.1', 'tencoder.1', 'tdecoder.2'],
    neurons: NEURONS,
    heads: headGroups(2),
  },
  balanced: { quantized: atDepths(2, 3), neurons: NEURONS, heads: headGroups(1) },
  best: { ...NONE, neurons: NEURONS },
};

export function shortcutsFor(weightsSha256: string | undefined, { shortcuts }: GraphTarget): Shortcuts {
  return shortcuts === 'none' || weightsSha256 !== MEASURED_WEIGHTS ? NONE : BY_QUALITY[shortcuts];
}
