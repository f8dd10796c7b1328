import { FRAMES } from './known-answers.ts';
import { agreementDb, gainGraph, scaled, tones } from './model-bench.ts';

export function describeTuning({ install, save, separate }) {
  describe('pitch shift', () => {
    // The tiny model's bass is seven eighths of what it hears under 250 Hz.
    it.each([
      [-7, 44_100, [100, 300]],
      [12, 48_000, [100]],
    ])('of %i semitones moves what the model hears, and not the stems, at %i Hz', async (shift, rate, inBass) => {
      const chord = (frequencies, amplitude) =>
        tones([frequencies.map((hertz) => ({ hertz, amplitude }))], FRAMES, rate);
      const input = await save(chord([100, shift < 0 ? 300 : 200, 900], 0.2), rate);
      const { audio, sampleRate } = await separate(input, { model: 'tiny', pitch_shift: shift });
      expect(sampleRate).toBe(rate);
      expect(agreementDb(chord(inBass, 0.175), audio.bass)).toBeGreaterThan(40);
    });
  });

  describe('spectral inversion', () => {
    const mix = tones([[{ hertz: 440, amplitude: 0.2 }], [{ hertz: 1_234, amplitude: 0.3 }]], FRAMES);

    it.each([
      ['vocals', 'instrumental'],
      ['instrumental', 'vocals'],
    ])('with a model of %s never leaves the %s a negative of it', async (first, second) => {
      const parameters = { stft: 'inside', segment_frames: 44_100 };
      const model = `overshoot-${first}`;
      await install(
        { id: model, architecture: 'demucs', parameters, stems: [first] },
        { main: gainGraph(44_100, [[0.25, 1.5]]) },
      );
      const { audio, warnings } = await separate(await save(mix), { model, stems: 2, invert_spectrum: true });
      expect(agreementDb(scaled(mix, [0.25, 1.5]), audio[first], 0, FRAMES)).toBeGreaterThan(100);
      // Subtraction would leave -0.5 on the right.
      expect(agreementDb(scaled(mix, [0.75, 0]), audio[second], 0, FRAMES)).toBeGreaterThan(100);
      expect(warnings).toEqual([expect.stringMatching(`${second} .* do not sum to the input`)]);
    });
  });
}
