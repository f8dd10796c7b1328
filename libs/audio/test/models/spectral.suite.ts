import {
  AMPLITUDES,
  FOUR_GAINS,
  FOUR_STEMS,
  FRAMES,
  hannGain,
  hannMagnitude,
  SMOOTH,
  squaredGains,
  stemAndChannelGains,
  tonesOnBins,
  turnAndSquare,
} from './known-answers.ts';
import { agreementDb, graphOf, tones, weights } from './model-bench.ts';

export function describeSpectralModels({ install, save, separate }) {
  describe('MDX-Net', () => {
    const size = [256, 64];
    const shape = [1, 4, ...size];
    const installMdx = (id, fft_size, body, stem = 'vocals') => {
      const parameters = { fft_size, bins: 256, frames: 64, compensate: 1.25 };
      return install({ id, architecture: 'mdx', parameters, stems: [stem] }, { main: graphOf([shape], [shape], body) });
    };

    // 7168 has the factor 7.
    it.each([7680, 7168])('with an FFT of %i compensates the primary stem and subtracts that', async (fftSize) => {
      await installMdx(`mdx${fftSize}`, fftSize, (graph, planes) =>
        graph.op('Reshape', [turnAndSquare(graph, planes, hannMagnitude(0.2, fftSize), [0.5], size), shape]),
      );
      const { mix, at } = tonesOnBins(fftSize);
      const { audio } = await separate(await save(mix), { model: `mdx${fftSize}`, stems: 2 });
      expect(agreementDb(at(squaredGains(0.5 * 1.25)), audio.vocals, 8_000, -8_000)).toBeGreaterThan(40);
    });

    it('hears neither the lowest three bins nor those above its own, and cancels its noise on request', async () => {
      const hum = Array.from({ length: 256 }, (_, bin) => (bin === 64 ? 50 : 0));
      const addHum = (graph, planes) => graph.op('Add', [planes, weights(hum, [256, 1])]);
      await installMdx('humming', 4096, addHum, 'instrumental');
      const tone = (bin, amplitude) => ({ hertz: (bin * 44_100) / 4096, amplitude });
      const input = await save(tones([[tone(1, 0.1), tone(4, 0.1), tone(300, 0.1)]], FRAMES));
      const expected = tones([[tone(4, 0.125)]], FRAMES);
      const run = async (more) => (await separate(input, { model: 'humming', stems: 2, ...more })).audio.instrumental;
      expect(agreementDb(expected, await run({}))).toBeLessThan(15);
      expect(agreementDb(expected, await run({ mdx_denoise: true }))).toBeGreaterThan(50);
    });
  });

  describe('SCNet', () => {
    const { mix, at } = tonesOnBins(4096);
    // 30 hops would hold the segment, but the frames must be even in number.
    const size = [2049, 32];
    const output = [1, 16, ...size];
    const deviation = Math.hypot(...AMPLITUDES) / Math.sqrt(8);
    beforeAll(() => {
      const main = graphOf({ mix_spec: [1, 4, ...size] }, { stems_spec: output }, (graph, planes) =>
        graph.op('Reshape', [turnAndSquare(graph, planes, ((0.2 / deviation) * 2048) / 64, FOUR_GAINS, size), output]),
      );
      const parameters = { segment_frames: 30_500 };
      return install({ id: 'scnet', architecture: 'scnet', parameters, stems: FOUR_STEMS }, { main });
    });

    it('hears standardised audio under a rectangular window', async () => {
      const offset = mix.map((samples) => samples.map((sample) => sample + 0.1));
      const { audio } = await separate(await save(offset), { model: 'scnet', ...SMOOTH });
      expect(agreementDb(at([0.2, 0.2 / 4]), audio.bass, 20_000, -20_000)).toBeGreaterThan(27);
      expect(agreementDb(at([0.4, 0.4 / 4]), audio.vocals, 20_000, -20_000)).toBeGreaterThan(27);
    });

    it('hears a passage relative to the whole track, and not to itself', async () => {
      // Three parts of silence halve the track's deviation, and the graph's gain grows with what it hears.
      const track = mix.map((samples) => new Float32Array(4 * FRAMES).map((_, frame) => samples[frame] ?? 0));
      const { audio } = await separate(await save(track), { model: 'scnet', ...SMOOTH });
      const passage = audio.bass.map((samples) => samples.subarray(0, FRAMES));
      expect(agreementDb(at([0.4, 0.4 / 4]), passage, 20_000, -20_000)).toBeGreaterThan(27);
    });

    it.each([
      [{}, 4],
      [{ quality: 'fast' }, 3],
      [{ overlap: 0.1 }, 3],
    ])('with %j runs %i segments, overlapping by half unless told otherwise', async (options, segments) => {
      const progress = [];
      await separate(await save(mix), { model: 'scnet', ...options }, { onProgress: (share) => progress.push(share) });
      expect(progress).toHaveLength(segments);
    });
  });

  describe('RoFormer', () => {
    const unit = hannMagnitude(0.2, 2048);
    const { mix, at } = tonesOnBins(2048);

    it('multiplies by complex masks whose rows alternate between the channels', async () => {
      const shape = [2050, 51, 2];
      const main = graphOf([[1, ...shape]], [[1, 2, ...shape]], (graph, spectrum) => {
        const magnitudes = graph.op('ReduceL2', [graph.op('Reshape', [spectrum, [1025, 2, 51, 2]])], { axes: [3] });
        const gains = stemAndChannelGains([0.2, 0.6], unit).flatMap((gain) => [0, gain]);
        return graph.op('Reshape', [graph.op('Mul', [magnitudes, weights(gains, [2, 1, 2, 1, 2])]), [1, 2, ...shape]]);
      });
      const parameters = { output: 'mask', hop: 441, segment_frames: 22_050 };
      await install({ id: 'mel', architecture: 'roformer', parameters, stems: ['drums', 'vocals'] }, { main });
      const { audio } = await separate(await save(mix), { model: 'mel', stems: 2, ...SMOOTH });
      expect(agreementDb(at(squaredGains(0.6)), audio.vocals)).toBeGreaterThan(35);
    });

    it('takes spectra from a tensor of real and one of imaginary parts', async () => {
      const [input, output] = [
        [1, 2, 1025, 44],
        [1, 4, 2, 1025, 44],
      ];
      const main = graphOf([input, input], [output, output], (graph, real, imaginary) => {
        const power = graph.op('Add', [graph.op('Mul', [real, real]), graph.op('Mul', [imaginary, imaginary])]);
        const gains = weights(stemAndChannelGains(FOUR_GAINS, unit), [1, 4, 2, 1, 1]);
        const mask = graph.op('Mul', [graph.op('Sqrt', [power]), gains]);
        return [graph.op('Mul', [graph.op('Neg', [imaginary]), mask]), graph.op('Mul', [real, mask])];
      });
      const parameters = { output: 'spectra', hop: 512, segment_frames: 22_050 };
      const stems = ['bass', 'drums', 'other', 'vocals'];
      await install({ id: 'bs', architecture: 'roformer', parameters, stems }, { main });
      const { audio } = await separate(await save(mix), { model: 'bs', ...SMOOTH });
      expect(agreementDb(at(squaredGains(0.1)), audio.bass)).toBeGreaterThan(35);
      expect(agreementDb(at(squaredGains(0.2)), audio.drums)).toBeGreaterThan(35);
    });
  });

  it("masks by each Spleeter network's share of the power", async () => {
    const shape = [2, 1, 32, 1024];
    const unit = hannMagnitude(0.2, 4096);
    // The accompaniment is a constant: the left tone's magnitude in its band, and three times that in the right one's.
    const levels = Array.from({ length: 2048 }, (_, at) => (at < 64 ? unit : at >= 1024 + 64 ? 3 * unit : 0));
    const files = {
      instrumental: graphOf([shape], [shape], (graph) => graph.op('Expand', [weights(levels, [2, 1, 1, 1024]), shape])),
      vocals: graphOf([shape], [shape], (graph, magnitudes) => graph.op('Identity', [magnitudes])),
    };
    const stems = ['vocals', 'instrumental'];
    await install({ id: 'spleeter', architecture: 'spleeter', parameters: { frames: 32 }, stems }, files);
    const { mix, at } = tonesOnBins(4096);
    const share = (ratio) => ratio ** 2 / (ratio ** 2 + 1);
    const gains = [1, 0.5 / 3].map((ratio) => hannGain(share(ratio), share(ratio / 2)));
    const { vocals } = (await separate(await save(mix), { model: 'spleeter', stems: 2 })).audio;
    for (const side of [0, 1]) expect(agreementDb([at(gains, false)[side]], [vocals[side]])).toBeGreaterThan(60);
  });
}
