import type { Layer } from '../exported-weights.ts';
import { OPEN, type Shaped, type Value } from '../graph-builder.ts';
import { linear } from '../linear.ts';
import { dot, eachRow, fromRows, matrix, rowsOf, scaleColumns, transposed, type Weights, withDims } from '../matrix.ts';
import { attend, FRAMES, type NormalTokens, type Tokens, WIDTH } from './attention.ts';
import { type Build, dense, groupNorm, NORM_EPSILON } from './blocks.ts';

const LAYERS = 5;
const MAX_PERIOD = 10_000;
/** Tokens that pass through the feed-forward block together. Each tile is also quantised on its own scale. */
const TILE_TOKENS = 168;

/** Half of the channels encode the frame and half the row, as alternating sines and cosines. These add up to that. */
function spectrumPositions(rows: number): Weights[] {
  const half = WIDTH / 2;
  const code = (count: number, first: number): Weights =>
    matrix(count, WIDTH, (position, channel) => {
      if (channel < first || channel >= first + half) return 0;
      const angle = position / MAX_PERIOD ** (((channel % half) - (channel % 2)) / half);
      return channel % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
    });
  return [withDims(code(FRAMES, 0), [FRAMES, 1, WIDTH]), code(rows, half)];
}

/** All the cosines, then all the sines. */
function waveformPositions(count: number): Weights {
  const half = WIDTH / 2;
  return matrix(count, WIDTH, (token, channel) => {
    const angle = token / MAX_PERIOD ** ((channel % half) / (half - 1));
    return channel < half ? Math.cos(angle) : Math.sin(angle);
  });
}

/** From weights that are input-major, as the exporter left most. */
function scaledLayer(byInput: Weights, bias: Weights, scales: Weights): Layer {
  return { weight: transposed(scaleColumns(byInput, scales)), bias: scaleColumns(bias, scales) };
}

function layerNorm({ graph, weights }: Build, input: Value, name: string): Pick<NormalTokens, 'value' | 'norm'> {
  const norm = weights.layer(`crosstransformer.${name}`);
  const epsilon = { float: NORM_EPSILON };
  return { value: graph.op('LayerNormalization', [input, norm.weight, norm.bias], { epsilon }), norm };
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

/** Keeps the `count` neurons whose weights in and out are largest. Training has let the others wither. */
function strongestNeurons([up, down]: [Layer, Layer], norm: Layer, importance: Weights, count: number): [Layer, Layer] {
  const powers = (weights: Weights, scales: Weights): number[] =>
    eachRow(scaleColumns(weights, scales)).map((row) => dot(row, row));
  const downByNeuron = transposed(down.weight);
  const [inward, outward] = [powers(up.weight, norm.weight), powers(downByNeuron, importance)];
  const kept = [...inward.keys()]
    .sort((first, second) => inward[second]! * outward[second]! - inward[first]! * outward[first]!)
    .slice(0, count);
  const pick = (weights: Weights): Weights => fromRows(kept.map((neuron) => rowsOf(weights, neuron, 1).data));
  return [
    { weight: pick(up.weight), bias: withDims(pick(up.bias), [count]) },
    { weight: transposed(pick(downByNeuron)), bias: down.bias },
  ];
}

/** Attends to `other` if it is given, else to the tokens themselves. Norms and residual sums stay in float32. */
function transformerLayer(build: Build, layer: string, { value, count }: Tokens, other?: Tokens): Tokens {
  const { graph, weights, target, shortcuts } = build;
  const { precision } = target;
  const narrow = (floats: Value): Value => (precision === 'float16' ? graph.toHalf(floats) : floats);
  const widen = (narrowed: Value): Value => (precision === 'float16' ? graph.toFloat(narrowed) : narrowed);
  const [name, scope] = [`crosstransformer.${layer}`, `/crosstransformer/${layer}`];
  const [kind, lastNorm] = other ? ['cross_attn', 'norm3'] : ['self_attn', 'norm2'];
  const normOut = weights.affine(`${scope}/norm_out`);

  graph.scope = 'attention';
  const normalize = (tokens: Tokens, norm: string): NormalTokens => {
    const normal = layerNorm(build, tokens.value, `${layer}.${norm}`);
    return { ...normal, value: narrow(normal.value), count: tokens.count };
  };
  const queries = normalize({ value, count }, 'norm1');
  const [query, key, values] = attentionInputs(build, layer, kind);
  const outward = weights.layer(`${name}.${kind}.out_proj`);
  const scaledOutward = scaledLayer(transposed(outward.weight), outward.bias, weights.named(`${name}.gamma_1.scale`));
  const { attended, output } = attend(
    build,
    [queries, other ? normalize(other, 'norm2') : queries],
    { query: query!, key: key!, value: values!, output: scaledOutward },
    normOut.weight,
    shortcuts.heads[layer],
  );

  graph.scope = 'feed-forward';
  const whole: [Layer, Layer] = [
    { weight: transposed(weights.usedBy(`${scope}/linear1/MatMul`)), bias: weights.named(`${name}.linear1.bias`) },
    scaledLayer(
      weights.usedBy(`${scope}/linear2/MatMul`),
      weights.named(`${name}.linear2.bias`),
      weights.named(`${name}.gamma_2.scale`),
    ),
  ];
  const neurons = shortcuts.neurons[layer];
  const [up, down] = neurons
    ? strongestNeurons(whole, weights.layer(`${name}.${lastNorm}`), normOut.weight, neurons)
    : whole;
  const addBranch = (residual: Value, input: Value, branch: Layer): Value =>
    graph.op('Add', [residual, widen(linear(graph, input, branch, precision))]);
  const shape = [1, count, WIDTH];
  const parts = [
    { value, shape: [count, WIDTH] },
    { value: attended, shape: [count, output.weight.dims[1]!] },
  ];
  const summed = graph.tiled(target.tiled ? count / TILE_TOKENS : 1, parts, shape, ([residual, attention]) => {
    const mixed = addBranch(residual!, attention!, output);
    const normal = narrow(layerNorm(build, mixed, `${layer}.${lastNorm}`).value);
    return addBranch(mixed, graph.op('Gelu', [linear(graph, normal, up, precision)]), down);
  });
  const affine = { weight: withDims(normOut.weight, [WIDTH]), bias: withDims(normOut.bias, [WIDTH]) };
  return { value: graph.reshape(groupNorm(graph, summed, shape, affine), [count, WIDTH]), count };
}

/** The cross-domain transformer. Both branches enter and leave as `[positions, lanes, channels]`. */
export function transform(build: Build, spectrum: Shaped, waveform: Shaped): [spectrum: Shaped, waveform: Shaped] {
  const { graph, weights } = build;
  const enter = (
    { value, shape: [positions = 0, lanes = 0, channels = 0] }: Shaped,
    suffix: string,
    codes: Weights[],
  ): Tokens => {
    graph.scope = 'embedding';
    const byTime = graph.reshape(graph.transpose(value, [1, 0, 2]), [OPEN, channels]);
    const widened = dense(build, byTime, weights.layer(`channel_upsampler${suffix}`));
    const normal = graph.reshape(layerNorm(build, widened, `norm_in${suffix}`).value, [lanes, positions, WIDTH]);
    const placed = codes.reduce<Value>((sum, code) => graph.op('Add', [sum, code]), normal);
    return { value: graph.reshape(placed, [OPEN, WIDTH]), count: positions * lanes };
  };
  const leave = ({ value }: Tokens, suffix: string, shape: number[]): Shaped => {
    graph.scope = 'embedding';
    const narrowed = dense(build, value, weights.layer(`channel_downsampler${suffix}`));
    return { value: graph.transpose(graph.reshape(narrowed, [shape[1]!, shape[0]!, OPEN]), [1, 0, 2]), shape };
  };

  let spectral = enter(spectrum, '', spectrumPositions(spectrum.shape[0]!));
  let temporal = enter(waveform, '_t', [waveformPositions(waveform.shape[0]!)]);
  for (let depth = 0; depth < LAYERS; depth++) {
    const crosses = depth % 2 === 1;
    [spectral, temporal] = [
      transformerLayer(build, `layers.${depth}`, spectral, crosses ? temporal : undefined),
      transformerLayer(build, `layers_t.${depth}`, temporal, crosses ? spectral : undefined),
    ];
  }
  return [leave(spectral, '', spectrum.shape), leave(temporal, '_t', waveform.shape)];
}
