import type { Layer } from '../exported-weights.ts';
import { OPEN, type Value } from '../graph-builder.ts';
import { linear } from '../linear.ts';
import { narrowPair } from '../low-rank.ts';
import {
  dot,
  eachRow,
  fromRows,
  product,
  rowsOf,
  scaleColumns,
  stacked,
  transposed,
  vector,
  type Weights,
  withDims,
} from '../matrix.ts';
import { type Build, outputsOf } from './blocks.ts';
import type { HeadGroup } from './shortcuts.ts';

export const WIDTH = 512;
export const FRAMES = 336;
const HEADS = 8;
const HEAD_SIZE = WIDTH / HEADS;
const SCORE_SCALE = { float: HEAD_SIZE ** -0.5 };
/** Frames of queries that share one band of keys. */
const BAND_STEP = 24;
/** Every so many queries vote on the keys. It is odd, so that they come from every frequency. */
const VOTER_STEP = 17;

/** `[count, WIDTH]`, in order of time. */
export interface Tokens {
  value: Value;
  count: number;
}

/** With the layer norm that they have been through. */
export type NormalTokens = Tokens & { norm: Layer };

type Inputs = Record<'query' | 'key' | 'value', Layer>;
export type Projections = Inputs & { output: Layer };

/** One head's part of the projections. `output` is input-major, and `offset` adds to its bias. */
type HeadWeights = Inputs & { output: Weights; offset?: Weights };

const joined = (layers: Layer[]): Layer => ({
  weight: stacked(layers.map(({ weight }) => weight)),
  bias: stacked(layers.map(({ bias }) => bias)),
});

const after = (narrowing: Weights, { weight, bias }: Layer): Layer => ({
  weight: product(narrowing, weight),
  bias: withDims(product(narrowing, bias), [narrowing.dims[0]!]),
});

/** What a layer gives for a token whose normalised channels are all zero. */
function restingOutput({ weight, bias }: Layer, norm: Layer): Weights {
  const rows = eachRow(weight);
  return vector(rows.length, (row) => bias.data[row]! + dot(rows[row]!, norm.bias.data));
}

/** Scores depend only on the product of a head's query and key weights, so both can be cut to its largest part. */
function narrowScores(head: HeadWeights, queries: Layer, keys: Layer, size: number): HeadWeights {
  if (size === HEAD_SIZE) return head;
  const resting = restingOutput(head.query, queries).data;
  const asking = eachRow(scaleColumns(head.query.weight, queries.weight)).map((row, index) => [
    ...row,
    resting[index]!,
  ]);
  const [forQuery, forKey] = narrowPair(fromRows(asking), scaleColumns(head.key.weight, keys.weight), size);
  return { ...head, query: after(forQuery, head.query), key: after(forKey, head.key) };
}

/** Likewise its value and output weights. What every value has in common passes attention unchanged, and is kept whole. */
function narrowValues(head: HeadWeights, keys: Layer, importance: Weights, size: number): HeadWeights {
  if (size === HEAD_SIZE) return head;
  const { value, output } = head;
  const [forOutput, forValue] = narrowPair(
    scaleColumns(output, importance),
    scaleColumns(value.weight, keys.weight),
    size,
  );
  const resting = restingOutput(value, keys);
  const bias = vector(HEAD_SIZE, (row) => value.bias.data[row]! - resting.data[row]!);
  return {
    ...head,
    value: after(forValue, { ...value, bias }),
    output: product(forOutput, output),
    offset: product(withDims(resting, [1, HEAD_SIZE]), output),
  };
}

/** The indices of the keys to which a sample of the queries pays most attention, over all the heads. */
function favouriteKeys({ graph }: Build, query: Tokens, key: Tokens, heads: number, count: number): Value {
  const voters = Math.floor(query.count / VOTER_STEP);
  const sample = graph.op('Gather', [query.value, graph.indices([voters], (voter) => voter * VOTER_STEP)]);
  const byHead = (tokens: Value, length: number): Value =>
    graph.transpose(graph.reshape(tokens, [length, heads, OPEN]), [1, 0, 2]);
  const scores = graph.op('FusedMatMul', [byHead(sample, voters), byHead(key.value, key.count)], {
    transB: 1,
    alpha: SCORE_SCALE,
  });
  const shares = graph.reshape(graph.op('Softmax', [scores]), [OPEN, key.count]);
  const votes = graph.op('ReduceMean', [shares], { axes: [0], keepdims: 0 });
  return graph.multiOp('TopK', [votes, [count]], 2)[1]!;
}

/** Gives `[queries, heads x value size]`. */
function attendInGroup(build: Build, queries: Tokens, context: Tokens, group: HeadGroup, weights: Inputs): Value {
  const { graph, target } = build;
  const { heads, keyStep = 1, band, favourites } = group;
  const perFrame = context.count / FRAMES;
  let source = context.value;
  if (keyStep > 1) {
    // Diagonal stripes, so that no frame and no frequency goes unheard.
    const stripes = graph.indices(
      [FRAMES / keyStep, perFrame],
      (run, row) => (run * keyStep + (row % keyStep)) * perFrame + row,
    );
    source = graph.reshape(graph.op('Gather', [source, stripes]), [OPEN, WIDTH]);
  }
  // Where the best key takes all, rounding would pick another.
  const scoring = favourites ? 'float32' : target.precision;
  const query = linear(graph, queries.value, weights.query, scoring);
  let key = linear(graph, source, weights.key, scoring);
  if (favourites) {
    const chosen = favouriteKeys(
      build,
      { ...queries, value: query },
      { value: key, count: context.count / keyStep },
      heads.length,
      favourites,
    );
    [key, source] = [graph.op('Gather', [key, chosen]), graph.op('Gather', [source, chosen])];
  }
  const value = linear(graph, source, weights.value, target.precision);

  const batches = band ? FRAMES / BAND_STEP : 1;
  const batched = (tokens: Value, { bias }: Layer): Value => graph.reshape(tokens, [batches, OPEN, bias.data.length]);
  const heard = (tokens: Value, layer: Layer): Value => {
    if (!band) return batched(tokens, layer);
    const frames = graph.indices(
      [batches, band],
      (batch, frame) => frame + Math.max(0, Math.min(FRAMES - band, batch * BAND_STEP - (band - BAND_STEP) / 2)),
    );
    return batched(graph.op('Gather', [graph.reshape(tokens, [FRAMES, OPEN]), frames]), layer);
  };
  const inputs = [batched(query, weights.query), heard(key, weights.key), heard(value, weights.value)];
  const attended = graph.op('MultiHeadAttention', inputs, { num_heads: heads.length, scale: SCORE_SCALE });
  return graph.reshape(attended, [queries.count, OPEN]);
}

/**
 * Attention up to its output projection, which is returned to be applied with what follows. `importance` is how much
 * each channel of that projection counts afterwards.
 */
export function attend(
  build: Build,
  [queries, context]: [NormalTokens, NormalTokens],
  projections: Projections,
  importance: Weights,
  groups: HeadGroup[] = [{ heads: [...Array(HEADS).keys()] }],
): { attended: Value; output: Layer } {
  const outputByInput = transposed(projections.output.weight);
  const weightsOf = (index: number, { scoreSize = HEAD_SIZE, valueSize = HEAD_SIZE }: HeadGroup): HeadWeights => {
    const own = (layer: Layer): Layer => outputsOf(layer, index * HEAD_SIZE, HEAD_SIZE);
    const { query, key, value } = projections;
    const head = {
      query: own(query),
      key: own(key),
      value: own(value),
      output: rowsOf(outputByInput, index * HEAD_SIZE, HEAD_SIZE),
    };
    return narrowValues(narrowScores(head, queries.norm, context.norm, scoreSize), context.norm, importance, valueSize);
  };
  const grouped = groups.map((group) => group.heads.map((index) => weightsOf(index, group)));
  const parts = grouped.map((heads, index) =>
    attendInGroup(build, queries, context, groups[index]!, {
      query: joined(heads.map(({ query }) => query)),
      key: joined(heads.map(({ key }) => key)),
      value: joined(heads.map(({ value }) => value)),
    }),
  );
  const heads = grouped.flat();
  return {
    attended: parts.length === 1 ? parts[0]! : build.graph.op('Concat', parts, { axis: 1 }),
    output: {
      weight: transposed(stacked(heads.map(({ output }) => output))),
      bias: vector(WIDTH, (channel) =>
        heads.reduce((sum, { offset }) => sum + (offset?.data[channel] ?? 0), projections.output.bias.data[channel]!),
      ),
    },
  };
}
