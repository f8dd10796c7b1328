import { syntheticSong } from '#testing/audio-fixtures';
import {
  CHANNEL_GAINS,
  FOUR_GAINS,
  FOUR_STEMS,
  FRAMES,
  hannMagnitude,
  SMOOTH,
  squaredGains,
  tonesOnBins,
  turnAndSquare,
} from './known-answers.ts';
import { agreementDb, gainGraph, graphOf, scaled, weights } from './model-bench.ts';

export function describeDemucs({ install, save, separate }) {
  describe('Demucs', () => {
    const SIX_STEMS = [...FOUR_STEMS, 'guitar', 'piano'];
    const gainsOf = (stem, factor = 1) => CHANNEL_GAINS.map((gain) => (gain * factor * (stem + 1)) / 32);
    const parameters = { stft: 'inside', segment_frames: 20_000 };
    let song;
    beforeAll(async () => void (song = await save(syntheticSong({ frames: FRAMES }).channels)));

    it('with the STFT outside adds the inverted spectrum to the waveform', async () => {
      const [length, size] = [30_000, [2048, 30]];
      const outputs = [
        [1, 4, 4, ...size],
        [1, 4, 2, length],
      ];
      const main = graphOf(
        [
          [1, 2, length],
          [1, 4, ...size],
        ],
        outputs,
        (graph, waveform, spectrum) => [
          graph.op('Reshape', [
            turnAndSquare(graph, spectrum, hannMagnitude(0.2, 4096) / 64, FOUR_GAINS, size),
            outputs[0],
          ]),
          graph.op('Mul', [waveform, weights([0.25, 0, 0, 0], [1, 4, 1, 1])]),
        ],
      );
      const outside = { stft: 'outside', segment_frames: length };
      await install({ id: 'outside', architecture: 'demucs', parameters: outside, stems: FOUR_STEMS }, { main });
      const { mix, at } = tonesOnBins(4096);
      const { audio } = await separate(await save(mix), { model: 'outside', ...SMOOTH });
      expect(agreementDb(at(squaredGains(0.4)), audio.vocals)).toBeGreaterThan(30);
      const drums = at(squaredGains(0.1)).map((samples, side) => samples.map((value, at) => value + mix[side][at] / 4));
      expect(agreementDb(drums, audio.drums)).toBeGreaterThan(30);
    });

    it('with the STFT inside gives six stems, or leaves guitar and piano in `other`', async () => {
      const main = gainGraph(
        20_000,
        SIX_STEMS.map((_, stem) => gainsOf(stem)),
      );
      await install({ id: 'six', architecture: 'demucs', parameters, stems: SIX_STEMS }, { main });
      const six = await separate(song, { stems: 6 });
      expect(six.models).toEqual(['six']);
      for (const stem of [0, 1, 3, 4, 5]) {
        expect(
          agreementDb(scaled(song.channels, gainsOf(stem)), six.audio[SIX_STEMS[stem]], 0, FRAMES),
        ).toBeGreaterThan(120);
      }
      const { other } = (await separate(song, { model: 'six', single_stem: 'other' })).audio;
      expect(agreementDb(scaled(song.channels, [1 - 7 / 32, 1 - 7 / 64]), other)).toBeGreaterThan(120);
    });

    it('takes each stem of a bag from its own graph, and loads no graph that it does not need', async () => {
      const fineTuned = (factor) =>
        gainGraph(
          20_000,
          FOUR_STEMS.map((_, stem) => gainsOf(stem, factor)),
        );
      const files = { vocals: fineTuned(3), other: 'not a graph', bass: fineTuned(2), drums: fineTuned(5) };
      await install({ id: 'bag', architecture: 'demucs', parameters, stems: FOUR_STEMS }, files);
      const { audio } = await separate(song, { model: 'bag' });
      for (const [name, stem, factor] of [
        ['drums', 0, 5],
        ['bass', 1, 2],
        ['vocals', 3, 3],
      ]) {
        expect(agreementDb(scaled(song.channels, gainsOf(stem, factor)), audio[name])).toBeGreaterThan(120);
      }
    });
  });

  it.each([
    [
      { stft: 'inside', segment_frames: 30_000 },
      FOUR_STEMS,
      'input input0 of odd.onnx has the shape [1, 2, 20000], not [1, 2, 30000]',
    ],
    [
      { stft: 'inside', segment_frames: 20_000 },
      ['vocals', 'other'],
      'has the shape [1, 4, 2, 20000], not [1, 2, 2, 20000]',
    ],
    [{ stft: 'outside', segment_frames: 20_000 }, FOUR_STEMS, 'odd.onnx has 1 input, not 2'],
  ])('says how a graph differs from the manifest %j', async (parameters, stems, difference) => {
    const main = gainGraph(
      20_000,
      FOUR_STEMS.map(() => [1, 1]),
    );
    await install({ id: 'odd', architecture: 'demucs', parameters, stems }, { main });
    await expect(separate(await save([Float32Array.of(0.5)]), { model: 'odd', stems: 2 })).rejects.toMatchObject({
      code: 'model_unavailable',
      message: expect.stringMatching(
        new RegExp(`^Model odd does not match its manifest: .*${RegExp.escape(difference)}`),
      ),
    });
  });
}
