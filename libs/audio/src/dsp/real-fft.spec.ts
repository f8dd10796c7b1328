import * as fc from 'fast-check';
import { signalToErrorDb, syntheticSong } from '#testing/audio-fixtures';
import { RealFft } from './real-fft.ts';

const { cos, sin, PI } = Math;

it('matches the definition of the transform and inverts it, at any even size', async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 200 }), async (half) => {
      const size = 2 * half;
      const [signal] = syntheticSong({ frames: size }).channels;
      const part = (wave, bin) =>
        signal.reduce((sum, sample, at) => sum + sample * wave((-2 * PI * bin * at) / size), 0);
      const expected = signal.map((_, at) => (at === 1 ? part(cos, half) : part(at % 2 ? sin : cos, at >> 1)));
      const fft = await RealFft.create(size);
      fft.data.set(signal);
      fft.forward();
      expect(signalToErrorDb([expected], [fft.data])).toBeGreaterThan(110);
      fft.inverse();
      expect(signalToErrorDb([signal], [fft.data.map((sample) => sample / size)])).toBeGreaterThan(110);
    }),
    { seed: 1, numRuns: 20, examples: [[1], [48], [112]] },
  );
});
