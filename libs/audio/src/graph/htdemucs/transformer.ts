import type { Layer } from '../exported-weights.ts';
import type { Shaped, Value } from '../graph-builder.ts';
import { linear } from '../linear.ts';
import { matrix, rowsOf, transposed, vector, type Weights, withDims } from '../matrix.ts';
import { type Build, groupNorm, NORM_EPSILON } from './blocks.ts';

const LAYERS = 5;
const HEADS = 8;
const WIDTH = 512;
const MAX_PERIOD = 10_000;
/** Tokens that pass through the feed-forward block together. Each tile is also quantised on its own scale. */
const TILE_TOKENS = 168;
/**
 * Into how many stretches of time local attention cuts a segment, by layer. The counts differ so that the cuts do not
 * line up. The waveform's self-attention does look far, and is left whole.
 */
const ATTENTION_WINDOWS: Record<string, number> = {
  'layers.0': 7,
  'layers.1': 4,
  'layers_t.1': 4,
  'layers.2': 3,
  'layers.3': 4,
  'layers_t.3': 3,
  'layers.4': 2,
};

/** `[1, count, WIDTH]`, in order of time. */
interface Tokens {
  value: Value;
  count: number;
}

/** Half of the channels encode the frame and half the row, as alternating sines and cosines. */
function spectrumPositions(rows: number, frames: number): Weights {
  const half = WIDTH / 2;
  return matrix(rows * frames, WIDTH, (token, channel) => {
    const position = channel < half ? Math.floor(token / rows) : token % rows;
    const angle = position / MAX_PERIOD ** (((channel % half) - (channel % 2)) / half);
    return channel % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
  });
}

/** All the cosines, then all the sines. */
function waveformPositions(count: number): Weights {
  const half = WIDTH / 2;
  return matrix(count, WIDTH, (token, channel) => {
    const angle = token / MAX_PERIOD ** ((channel % half) / (half - 1));
    return channel < half ? Math.cos(angle) : Math.sin(angle);
  });
}

function scaleOutputs({ weight, bias }: Layer, scales: Weights): Layer {
  const [outputs = 0, inputs = 0] = weight.dims;
  return {
    weight: matrix(outputs, inputs, (output, input) => weight.data[output * inputs + input]! * scales.data[output]!),
    bias: vector(outputs, (output) => bias.data[output]! * scales.data[output]!),
  };
}

function layerNorm({ graph, weights }: Build, input: Value, name: string): Value {
  const { weight, bias } = weights.layer(`crosstransformer.${name}`);
  return graph.op('LayerNormalization', [input, weight, bias], { epsilon: { float: NORM_EPSILON } });
}

/** The query, key and value projections. The exporter left them whole, transposed or split, layer by layer. */
function attentionInputs({ weights }: Build, layer: string, kind: string): Layer[] {
  const [name, scope] = [`crosstransformer.${layer}.${kind}.in_proj`, `/crosstransformer/${layer}/${kind}`];
  const packed: Layer[] = weights.has(`${name}_bias`)
    ? [
        {
          weight: weights.has(`${name}_weight`)
            ? weights.named(`${name}_weight`)
            : transposed(weights.usedBy(`${scope}/MatMul`)),
          bias: weights.named(`${name}_bias`),
        },
      ]
    : ['', '_1'].map((suffix) => ({
        weight: transposed(weights.usedBy(`${scope}/MatMul${suffix}`)),
        bias: weights.usedBy(`${scope}/Add${suffix}`),
      }));
  return packed.flatMap(({ weight, bias }) =>
    Array.from({ length: bias.data.length / WIDTH }, (_, part) => ({
      weight: rowsOf(weight, part * WIDTH, WIDTH),
      bias: rowsOf(bias, part * WIDTH, WIDTH),
    })),
  );
}

/** Attends to `other` if it is given, else to the tokens themselves. Norms and residual sums stay in float32. */
function transformerLayer(build: Build, layer: string, { value, count }: Tokens, other?: Tokens): Tokens {
  const { graph, weights, target } = build;
  const { precision } = target;
  const narrow = (floats: Value): Value => (precision === 'float16' ? graph.toHalf(floats) : floats);
  const widen = (narrowed: Value): Value => (precision === 'float16' ? graph.toFloat(narrowed) : narrowed);
  const [name, scope] = [`crosstransformer.${layer}`, `/crosstransformer/${layer}`];
  const kind = other ? 'cross_attn' : 'self_attn';

  graph.scope = 'attention';
  const queries = layerNorm(build, value, `${layer}.norm1`);
  const context = other ? layerNorm(build, other.value, `${layer}.norm2`) : queries;
  const keys = narrow(context);
  const windows = target.localAttention ? (ATTENTION_WINDOWS[layer] ?? 1) : 1;
  const projected = attentionInputs(build, layer, kind).map((projection, index) =>
    graph.reshape(linear(graph, index === 0 ? narrow(queries) : keys, projection, precision), [windows, -1, WIDTH]),
  );
  const attended = graph.op('MultiHeadAttention', projected, { num_heads: HEADS });

  graph.scope = 'feed-forward';
  const dense = (part: string): Layer => ({
    weight: transposed(weights.usedBy(`${scope}/${part}/MatMul`)),
    bias: weights.named(`${name}.${part}.bias`),
  });
  const addBranch = (residual: Value, input: Value, branch: Layer, scale: string): Value => {
    const scaled = linear(graph, input, scaleOutputs(branch, weights.named(`${name}.${scale}.scale`)), precision);
    return graph.op('Add', [residual, widen(scaled)]);
  };
  const shape = [1, count, WIDTH];
  const parts = [value, attended].map((part): Shaped => ({ value: part, shape: [count, WIDTH] }));
  const summed = graph.tiled(target.tiled ? count / TILE_TOKENS : 1, parts, shape, ([residual, attention]) => {
    const mixed = addBranch(residual!, attention!, weights.layer(`${name}.${kind}.out_proj`), 'gamma_1');
    const normal = narrow(layerNorm(build, mixed, `${layer}.${other ? 'norm3' : 'norm2'}`));
    return addBranch(
      mixed,
      graph.op('Gelu', [linear(graph, normal, dense('linear1'), precision)]),
      dense('linear2'),
      'gamma_2',
    );
  });
  const { weight, bias } = weights.affine(`${scope}/norm_out`);
  return {
    value: groupNorm(graph, summed, shape, { weight: withDims(weight, [WIDTH]), bias: withDims(bias, [WIDTH]) }),
    count,
  };
}

/** The cross-domain transformer. Both branches enter and leave as `[rows, channels, time]`. */
export function transform(build: Build, spectrum: Shaped, waveform: Shaped): [spectrum: Shaped, waveform: Shaped] {
  const { graph, weights } = build;
  const transpose = (input: Value): Value => graph.op('Transpose', [input]);
  const enter = ({ value, shape }: Shaped, suffix: string, positions: Weights): Tokens => {
    graph.scope = 'embedding';
    const channelsLast = graph.reshape(transpose(graph.reshape(value, [-1, shape[2]!])), [1, -1, shape[1]!]);
    const widened = linear(graph, channelsLast, weights.layer(`channel_upsampler${suffix}`), 'float32');
    return {
      value: graph.op('Add', [layerNorm(build, widened, `norm_in${suffix}`), positions]),
      count: positions.dims[0]!,
    };
  };
  const leave = ({ value }: Tokens, suffix: string, shape: number[]): Shaped => {
    graph.scope = 'embedding';
    const narrowed = linear(graph, value, weights.layer(`channel_downsampler${suffix}`), 'float32');
    return { value: graph.reshape(transpose(graph.reshape(narrowed, [shape[2]!, -1])), shape), shape };
  };

  let spectral = enter(spectrum, '', spectrumPositions(spectrum.shape[0]!, spectrum.shape[2]!));
  let temporal = enter(waveform, '_t', waveformPositions(waveform.shape[2]!));
  for (let depth = 0; depth < LAYERS; depth++) {
    const crosses = depth % 2 === 1;
    [spectral, temporal] = [
      transformerLayer(build, `layers.${depth}`, spectral, crosses ? temporal : undefined),
      transformerLayer(build, `layers_t.${depth}`, temporal, crosses ? spectral : undefined),
    ];
  }
  return [leave(spectral, '', spectrum.shape), leave(temporal, '_t', waveform.shape)];
}
