import * as fc from 'fast-check';
import * as loops from './sample-loops.ts';

/** Three arrays that end anywhere in a vector and in a slot, and do not start at their buffer's start. */
const arrays = fc
  .tuple(fc.oneof(fc.nat(9), fc.integer({ min: 8_000, max: 9_000 })), fc.nat())
  .map(([length, seed]) =>
    [0, 1, 2].map((number) =>
      new Float32Array(length + 1).map((_, index) => 0.9 * Math.sin(seed + number + index * index)).subarray(1),
    ),
  );
const forArrays = (check) => fc.assert(fc.property(arrays, check), { seed: 1, numRuns: 14 });
const expectSame = (actual, expected) => expect(actual.findIndex((value, at) => value !== expected[at])).toBe(-1);

it('measures as plain loops do, whatever the slots held before', () => {
  forArrays(([samples]) => {
    loops.peakOf(new Float32Array(9_000).fill(7));
    expect(loops.levelsOf(samples)).toEqual({ peak: loops.peakOf(samples), energy: loops.sumOfSquares(samples) });
    expect(loops.peakOf(samples)).toBe(Math.max(0, ...samples.map(Math.abs)));
    expect(loops.sumOfSquares(samples)).toBeCloseTo(
      samples.reduce((sum, sample) => sum + sample * sample, 0),
      9,
    );
  });
  expect(loops.sumOfSquares(Float32Array.of(1e30))).toBeLessThan(Infinity);
  expect(loops.sumOfSquares(Float32Array.of(0, NaN, 1))).toBeNaN();
});

it('computes as plain loops do, and writes nothing past the end', () => {
  const { fround, sqrt } = Math;
  forArrays(([first, second, third]) => {
    const check = (run, formula) => {
      const target = Float32Array.of(...first, 5);
      run(target.subarray(0, -1));
      expectSame(target, [...first.map((value, at) => formula(value, second[at], third[at])), 5]);
    };
    check(
      (target) => loops.addScaled(target, second, 1),
      (a, b) => a + b,
    );
    check(
      (target) => loops.addScaled(target, second, 0.3),
      (a, b) => a + 0.3 * b,
    );
    check(
      (target) => loops.weightedSum(target, [first, second, third], [1, -1, -1]),
      (a, b, c) => a - b - c,
    );
    check(
      (target) => loops.shiftAndScale(target, second, 0.5, 3),
      (_, b) => fround(b + 0.5) * 3,
    );
    check(
      (target) => loops.addWeighted(target, second, third),
      (a, b, c) => a + fround(b * c),
    );
    check(
      (target) => loops.combine('divide', target, target, second),
      (a, b) => a / b,
    );
    check(
      (target) => loops.combine('multiply', target, second, third),
      (_, b, c) => b * c,
    );
    check(
      (target) => loops.combine('magnitude', target, first, second),
      (a, b) => sqrt(fround(fround(a * a) + fround(b * b))),
    );
  });
});

it('interleaves, and undoes that', () => {
  forArrays((block) => {
    const samples = new Float32Array(loops.interleave(block).buffer);
    expect(samples).toHaveLength(3 * block[0].length);
    expectSame(
      samples,
      samples.map((_, at) => block[at % 3][Math.floor(at / 3)]),
    );
    for (const [channel, back] of loops.deinterleave(samples, 3).entries()) expectSame(block[channel], back);
  });
});

it.each([2, 3, 4])('packs integers of %i bytes, and carries each rounding error to the next signal', (bytes) => {
  const scale = 2 ** (8 * bytes - 1);
  forArrays(([left, right, other]) => {
    const signals = [
      [left, right],
      [other, left],
    ];
    const packed = loops.roundInTurn(signals, scale, bytes).map((samples) => Buffer.from(samples));
    const integers = (signal) =>
      Array.from({ length: 2 * left.length }, (_, at) => packed[signal].readIntLE(at * bytes, bytes));
    const exact = (signal, at) => signals[signal][at % 2][at >> 1] * scale;
    const [first, second] = [integers(0), integers(1)];
    expectSame(
      first,
      first.map((_, at) => Math.round(exact(0, at))),
    );
    expectSame(
      second,
      second.map((_, at) => Math.round(exact(0, at) - first[at] + exact(1, at))),
    );
  });
});
