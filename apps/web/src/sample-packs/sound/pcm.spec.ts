import * as fc from 'fast-check';
import { decodePcm, playKitInto, SAMPLE_BYTES, silence, steepestRise } from './pcm.ts';

it.each(['s16', 's24', 's32', 'f32'])('decodes interleaved %s', (format) => {
  const samples = [-1, 0.5, -(2 ** -15), 0.25];
  const size = SAMPLE_BYTES[format];
  const bytes = Buffer.from(new ArrayBuffer(samples.length * size));
  samples.forEach((sample, index) =>
    format === 'f32'
      ? bytes.writeFloatLE(sample, 4 * index)
      : bytes.writeIntLE(sample * 2 ** (8 * size - 1), size * index, size),
  );
  const [left, right] = decodePcm(bytes.buffer, format, 2);
  expect([left[0], right[0], left[1], right[1]]).toEqual(samples);
});

it('rebuilds the same audio wherever its blocks are cut', () => {
  const sampleRate = 100;
  const voices = new Map([
    [
      1,
      { sample: { lead_seconds: 0.05, length_seconds: 0.6, velocity: 100 }, audio: [new Float32Array(60).fill(0.5)] },
    ],
    [
      2,
      { sample: { lead_seconds: -0.2, length_seconds: 0.1, velocity: 50 }, audio: [new Float32Array(10).fill(0.25)] },
    ],
  ]);
  const hit = fc.record({
    time: fc.nat(299).map((n) => n / 100),
    cluster: fc.constantFrom(1, 2),
    label: fc.constantFrom('kick', 'hihat'),
    velocity: fc.constant(100),
  });
  const property = fc.property(fc.array(hit), fc.integer({ min: 1, max: 299 }), (unsorted, cut) => {
    const hits = unsorted.toSorted((a, b) => a.time - b.time);
    const play = (startFrame, frames) => {
      const block = silence(1, frames);
      playKitInto(block, { startFrame, sampleRate, gain: 1 }, hits, voices);
      return [...block[0]];
    };
    expect([...play(0, cut), ...play(cut, 300 - cut)]).toEqual(play(0, 300));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('finds an attack over the tail of another sound, and none in a steady one', () => {
  const tail = new Float32Array(2_000).map((_, frame) => 0.05 * Math.sin(frame / 3));
  const struck = tail.map(
    (sample, frame) => sample + (frame < 1_200 ? 0 : 0.5 * Math.cos(frame) * Math.exp((1_200 - frame) / 300)),
  );
  expect(Math.abs(steepestRise([struck], 220) - 1_200)).toBeLessThan(20);
  expect(steepestRise([tail], 220)).toBeUndefined();
});
