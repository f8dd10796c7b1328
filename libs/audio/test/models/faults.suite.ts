import { energy, peakLevel, syntheticSong } from '#testing/audio-fixtures';
import { hiss, loneClick, meanOf, withGains, withOffset } from '../faulty-tracks.ts';
import { FRAMES } from './known-answers.ts';
import { agreementDb, graphOf, scaled } from './model-bench.ts';

export function describeFaultyInput({ install, save, separate }) {
  describe('faulty input', () => {
    const parameters = { stft: 'inside', segment_frames: 20_000 };
    const installGraph = (id, stem, body) =>
      install(
        { id, architecture: 'demucs', parameters, stems: [stem] },
        {
          main: graphOf([[1, 2, 20_000]], [[1, 1, 2, 20_000]], (graph, mix) =>
            graph.op('Expand', [body(graph, mix), [1, 1, 2, 20_000]]),
          ),
        },
      );
    /** Like a real model, it looks for its sound in the centre, and so loses it to each of these faults. */
    const centre = (graph, mix, share) =>
      graph.op('Mul', [graph.op('ReduceMean', [mix], { axes: [1] }), graph.scalar(share)]);
    const [voice] = syntheticSong({ frames: FRAMES, channels: 1 }).channels;
    const song = [voice, voice];
    const noise = hiss(FRAMES, 0.002);

    beforeAll(async () => {
      await installGraph('centre', 'vocals', (graph, mix) => centre(graph, mix, 0.4));
      await installGraph('surround', 'instrumental', (graph, mix) => graph.op('Sub', [mix, centre(graph, mix, 0.2)]));
    });

    describe.each([
      ['a model of the vocals', { model: 'centre' }, 0.4],
      ['a model of the instrumental', { model: 'surround' }, 0.2],
      ['an ensemble', { ensemble: { models: ['surround', 'centre'], algorithm: 'min_wave' } }, 0.4],
    ])('through %s', (_, options, share) => {
      it.each([
        ['a reversed side', [1, -1], () => 0, 100],
        ['a weak side', [0.1, 1], () => 0, 100],
        ['the left side reversed, and a drift', [-1, 1], (side, frame) => 0.1 - (0.1 * side * frame) / FRAMES, 40],
        [
          'one side only, over an offset and faint noise',
          [0, 1],
          (side, frame) => 0.1 + (side === 0 ? noise[frame] : 0),
          40,
        ],
      ])('gives the clean vocals of %s, on the sides of the input', async (_, gains, offsetAt, decibels) => {
        const clean = withGains(song, gains);
        const { audio } = await separate(await save(withOffset(clean, offsetAt)), { stems: 2, ...options });
        expect(agreementDb(scaled(clean, share), audio.vocals, 0, FRAMES)).toBeGreaterThan(decibels);
        expect(audio.vocals.map((samples) => energy([samples]) === 0)).toEqual(gains.map((gain) => gain === 0));
      });
    });

    it('leaves the offset of a mono file at another rate in one stem, and says so', async () => {
      const input = await save(
        withOffset([voice], () => 0.1),
        48_000,
      );
      const { audio, warnings } = await separate(input, { stems: 2, model: 'centre' });
      expect([audio.vocals, audio.instrumental].map(([samples]) => meanOf(samples))).toEqual([
        expect.closeTo(0, 3),
        expect.closeTo(0.1, 2),
      ]);
      expect(warnings).toEqual([expect.stringContaining('DC offset')]);
    });

    it('keeps a model that answers a click with a roar from being heard', async () => {
      await installGraph('roaring', 'vocals', (graph) => graph.scalar(11.5));
      const { audio } = await separate(await save(loneClick(FRAMES)), { stems: 2, model: 'roaring' });
      expect([peakLevel(audio.vocals), peakLevel(audio.instrumental)]).toEqual([
        expect.closeTo(0, 3),
        expect.closeTo(0.5, 3),
      ]);
    });

    it('does not let an absurdly loud file overflow a sound model', async () => {
      const cubeBySixthPower = (graph, mix) => graph.op('Sqrt', [graph.op('Pow', [mix, graph.scalar(6)])]);
      await installGraph('delicate', 'vocals', cubeBySixthPower);
      const { audio } = await separate(await save(scaled(song, 1e9)), { stems: 2, model: 'delicate' });
      expect(peakLevel(audio.vocals)).toBeGreaterThan(1e7);
    });
  });
}
