import { ExportedWeights } from '../exported-weights.ts';
import { GraphBuilder, OPEN, type Shaped } from '../graph-builder.ts';
import type { GraphTarget } from '../graph-target.ts';
import { type Build, NORM_EPSILON } from './blocks.ts';
import type { Shortcuts } from './shortcuts.ts';
import { transform } from './transformer.ts';
import { emit, encodeSpectrum, encodeWaveform, type Ending, refineSpectrum, refineWaveform, widen } from './u-net.ts';

const DEPTH = 4;
const STEM_COUNT = 4;
const WAVEFORM: Shaped = { value: 'waveform', shape: [1, 2, 343_980] };
const SPECTRUM: Shaped = { value: 'spectrum', shape: [1, 4, 2048, 336] };
const STEMS: Shaped = { value: 'stems', shape: [OPEN] };

interface Branch {
  input: Shaped;
  decoder: string;
  encode: typeof encodeSpectrum;
  refine: typeof refineSpectrum;
}

const SPECTRAL: Branch = { input: SPECTRUM, decoder: 'decoder', encode: encodeSpectrum, refine: refineSpectrum };
const TEMPORAL: Branch = { input: WAVEFORM, decoder: 'tdecoder', encode: encodeWaveform, refine: refineWaveform };

/** Scales a whole input to zero mean and unit deviation, with its planes as the channels. */
function standardize(graph: GraphBuilder, { value, shape }: Shaped): Shaped & Pick<Ending, 'mean' | 'deviation'> {
  graph.scope = 'input';
  const [, planes = 0, positions = 0, lanes = 1] = shape;
  const count = planes * positions * lanes;
  const mean = graph.op('ReduceMean', [value], { keepdims: 0 });
  const centred = graph.op('Sub', [graph.reshape(value, [planes, OPEN]), mean]);
  const meanSquare = graph.op('ReduceMean', [graph.op('Mul', [centred, centred])], { keepdims: 0 });
  const deviation = graph.op('Sqrt', [graph.op('Mul', [meanSquare, graph.scalar(count / (count - 1))])]);
  const standard = graph.op('Div', [centred, graph.op('Add', [deviation, graph.scalar(NORM_EPSILON)])]);
  return { value: graph.transpose(standard, [1, 0]), shape: [positions, lanes, planes], mean, deviation };
}

/** Writes a branch's encoder. Its decoder follows once the transformer has had the deepest level. */
function encodeBranch(
  build: Build,
  { input, decoder, encode, refine }: Branch,
): { deepest: Shaped; decode: (transformed: Shaped) => Shaped } {
  const { graph } = build;
  const standard = standardize(graph, input);
  const levels: Shaped[] = [standard];
  for (let depth = 0; depth < DEPTH; depth++) levels.push(encode(build, levels[depth]!, depth));
  const deepest = levels[DEPTH]!;
  const decode = (transformed: Shaped): Shaped => {
    let signal = refine(build, { ...deepest, value: graph.op('Add', [transformed.value, deepest.value]) }, 0);
    for (let depth = 1; depth < DEPTH; depth++) {
      signal = refine(build, widen(build, signal, `${decoder}.${depth - 1}`, levels[DEPTH - depth]!), depth);
    }
    const ending = { ...standard, stems: graph.toIndices(STEMS.value), stemCount: STEM_COUNT };
    return { value: emit(build, signal, `${decoder}.${DEPTH - 1}`, ending), shape: [1, OPEN, ...input.shape.slice(1)] };
  };
  return { deepest, decode };
}

/**
 * Writes HTDemucs anew from the weights of its PyTorch export. A third input lists the stems that it is to put out. At
 * `float32` without shortcuts it computes the same function. architecture/engine.md says what changes and why.
 */
export function rewriteHtdemucs(
  exported: Uint8Array,
  target: GraphTarget,
  shortcuts: Shortcuts,
  weightsName: string,
): { graph: Uint8Array; weights: Uint8Array } {
  const graph = new GraphBuilder();
  const build: Build = { graph, weights: new ExportedWeights(exported), target, shortcuts };
  const [temporal, spectral] = [encodeBranch(build, TEMPORAL), encodeBranch(build, SPECTRAL)];
  const [spectrum, waveform] = transform(build, spectral.deepest, temporal.deepest);
  const waveforms = temporal.decode(waveform);
  const spectra = spectral.decode(spectrum);
  const weights = graph.detachWeights(weightsName);
  return { graph: graph.encode([WAVEFORM, SPECTRUM, STEMS], [spectra, waveforms]), weights };
}
