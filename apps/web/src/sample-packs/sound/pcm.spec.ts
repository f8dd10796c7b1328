import { decodePcm, SAMPLE_BYTES, steepestRise } from './pcm.ts';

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

it('finds an attack over the tail of another sound, and none in a steady one', () => {
  const tail = new Float32Array(2_000).map((_, frame) => 0.05 * Math.sin(frame / 3));
  const struck = tail.map(
    (sample, frame) => sample + (frame < 1_200 ? 0 : 0.5 * Math.cos(frame) * Math.exp((1_200 - frame) / 300)),
  );
  expect(Math.abs(steepestRise([struck], 220) - 1_200)).toBeLessThan(20);
  expect(steepestRise([tail], 220)).toBeUndefined();
});
