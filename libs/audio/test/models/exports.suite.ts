// Each catalogue entry against a graph with the tensor names and shapes that its exporter publishes.
import { loadCatalogue } from '#audio';
import { findModel } from '#domain';
import { agreementDb, graphOf, scaled, tones } from './model-bench.ts';

const FRAMES = 30_000;
const half = (graph, value) => graph.op('Mul', [value, graph.scalar(0.5)]);
const halvesFor = (graph, value, shape) => graph.op('Expand', [half(graph, value), shape]);
const scnet = () =>
  graphOf({ mix_spec: [1, 4, 2049, 476] }, { stems_spec: [1, 16, 2049, 476] }, (graph, planes) =>
    graph.op('Tile', [half(graph, planes), [1, 4, 1, 1]]),
  );
const vr = () =>
  graphOf({ mag: [1, 2, 673, 512] }, { mask: [1, 2, 673, 512] }, (graph) =>
    graph.op('Expand', [graph.scalar(0.5), [1, 2, 673, 512]]),
  );

/** By catalogue id: the stem to ask for, its share of the input, and the graph that gives that. */
const EXPORTS = {
  scnet: ['vocals', 0.5, scnet],
  scnet_large: ['drums', 0.5, scnet],
  // UVR turns the aggression round for the first, and not for the second.
  uvr_denoise: ['denoised', 1 - 0.5 ** 1.9, vr],
  uvr_dereverb: ['dry', 0.5 ** 1.1, vr],
  kim_vocal_2: [
    'vocals',
    0.5 * 1.009,
    () => graphOf({ input: ['batch_size', 4, 3072, 256] }, { output: ['batch_size', 4, 3072, 256] }, half),
  ],
  mel_band_roformer_kim: [
    'vocals',
    0.5,
    () =>
      graphOf({ spec: [1, 2050, 801, 2] }, { mask: [1, 1, 2050, 801, 2] }, (graph) =>
        graph.op('Expand', [{ data: Float32Array.of(0.5, 0), dims: [2] }, [1, 1, 2050, 801, 2]]),
      ),
  ],
  bs_roformer_sw: [
    'piano',
    0.5,
    (input = [1, 2, 1025, 345], output = [1, 6, 2, 1025, 345]) =>
      graphOf(
        { spec_real: input, spec_imag: input },
        { out_spec_real: output, out_spec_imag: output },
        (graph, ...parts) => parts.map((part) => halvesFor(graph, part, output)),
      ),
  ],
  htdemucs_6s: [
    'guitar',
    0.5,
    (output = [1, 6, 2, 343_980]) =>
      graphOf({ mix: [1, 2, 343_980] }, { stems: output }, (graph, mix) => halvesFor(graph, mix, output)),
  ],
};

export function describeExports({ install, save, separate }) {
  it.each(Object.keys(EXPORTS))('runs a graph with the tensors of the export of %s', async (name) => {
    const [stem, share, graph] = EXPORTS[name];
    const { architecture, parameters, stems, rest } = findModel((await loadCatalogue()).models, name);
    await install({ id: `export-${name}`, architecture, parameters, stems, rest }, { main: graph() });
    const input = await save(tones([[{ hertz: 2_500, amplitude: 0.2 }], [{ hertz: 3_000, amplitude: 0.1 }]], FRAMES));
    const { audio } = await separate(input, { model: `export-${name}`, single_stem: stem });
    expect(agreementDb(scaled(input.channels, share), audio[stem])).toBeGreaterThan(40);
  });
}
