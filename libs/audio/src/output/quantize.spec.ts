import * as fc from 'fast-check';
import { peakCeiling } from './encoding.ts';
import { quantizeTogether } from './quantize.ts';

it('rounds stems so that they add up to their rounded sum, each within a step of the truth and never wrapped', () => {
  const samples = fc.array(fc.float({ min: -1, max: 1, noNaN: true }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(samples, fc.constantFrom(['s16', 2], ['s24', 3], ['s32', 4]), (values, [sampleFormat, bytes]) => {
      const gain = peakCeiling({ format: 'wav', sampleFormat });
      const exact = values.map((value) => value * gain * 2 ** (8 * bytes - 1));
      const stems = values.map((value) => [Float32Array.of(value)]);
      const integers = quantizeTogether(stems, gain, sampleFormat).map((stem) => Buffer.from(stem).readIntLE(0, bytes));
      const errors = integers.map((integer, index) => integer - exact[index]);
      expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(1);
      expect(Math.abs(errors.reduce((sum, error) => sum + error))).toBeLessThanOrEqual(0.50001);
    }),
    { seed: 1, numRuns: 500 },
  );
});
