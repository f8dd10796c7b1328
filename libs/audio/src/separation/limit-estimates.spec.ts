import { Readable } from 'node:stream';
import * as fc from 'fast-check';
import { energy, peakLevel, sumOf, syntheticSong } from '#testing/audio-fixtures';
import { hiss } from '../../test/faulty-tracks.ts';
import { limitEstimates } from './limit-estimates.ts';

const RATE = 4_000;
const FRAMES = 70_000;

/** Mono signals, of which all estimates are summed. */
async function limited(mix, estimates) {
  const limiting = { channels: 1, frames: FRAMES, sampleRate: RATE, estimateCount: estimates.length };
  const stream = limitEstimates(Readable.from([[mix, ...estimates]]), { ...limiting, sums: [[...estimates.keys()]] });
  const signals = [mix, ...estimates].map(() => new Float32Array(FRAMES));
  let position = 0;
  for await (const block of stream) {
    for (const [index, samples] of block.entries()) signals[index].set(samples, position);
    position += block[0].length;
  }
  expect(Buffer.compare(Buffer.from(signals[0].buffer), Buffer.from(mix.buffer))).toBe(0);
  return signals.slice(1);
}

it('changes no sample of estimates that are in proportion, even if they exceed the mix', async () => {
  const [mix] = syntheticSong({ frames: FRAMES, sampleRate: RATE, channels: 1 }).channels;
  const estimates = [1.9, -1.5, 0.1].map((share) => mix.map((sample) => sample * share));
  for (const [index, samples] of (await limited(mix, estimates)).entries()) {
    expect(Buffer.compare(Buffer.from(samples.buffer), Buffer.from(estimates[index].buffer))).toBe(0);
  }
});

it('holds each estimate and their sum to twice any sparse mix, and silences them far from it', async () => {
  const noise = hiss(FRAMES, 1);
  const level = fc.integer({ min: -50, max: 10 }).map((tenths) => 10 ** (tenths / 10));
  // The first piece ends at 32,720.
  const position = fc.oneof(fc.integer({ min: 0, max: 60_000 }), fc.integer({ min: 32_000, max: 33_000 }));
  await fc.assert(
    fc.asyncProperty(position, fc.constantFrom(1, 20, 900), level, level, async (start, length, heard, answered) => {
      const mix = new Float32Array(FRAMES);
      mix.set(
        noise.subarray(0, length).map((sample) => sample * heard),
        start,
      );
      const wild = [
        noise.map((sample) => sample * answered),
        ...[1.8, 1.7].map((by) => mix.map((sample) => sample * by)),
      ];
      const estimates = await limited(mix, wild);
      for (const samples of [...estimates, ...sumOf(estimates.map((each) => ({ channels: [each] })))]) {
        expect(peakLevel([samples])).toBeLessThanOrEqual(2.0001 * peakLevel([mix]));
        expect(energy([samples])).toBeLessThan(12 * energy([mix]));
        expect(energy([samples.subarray(start + length + RATE / 10)])).toBe(0);
      }
    }),
    { seed: 1, numRuns: 12 },
  );
});
