import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { ENSEMBLE_ALGORITHMS } from '#domain';
import { signalToErrorDb } from '#testing/audio-fixtures';
import { RealFft } from '../dsp/real-fft.ts';
import { combineMembers } from './combine-members.ts';

const { abs, cos, floor, PI } = Math;
const [SIZE, HOP] = [2048, 1024];
const hann = Float32Array.from({ length: SIZE }, (_, index) => 0.5 - 0.5 * cos((2 * PI * index) / SIZE));
const fft = await RealFft.create(SIZE);
const scratchFolder = mkdtempSync(join(tmpdir(), 'stemhouse-test-'));
afterAll(() => rmSync(scratchFolder, { recursive: true }));

const mean = (values, weights) =>
  values.reduce((sum, value, index) => sum + value * weights[index], 0) / weights.reduce((sum, weight) => sum + weight);
const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[floor((values.length - 1) / 2)] + sorted[floor(values.length / 2)]) / 2;
};
const least = (items, size) => items.reduce((best, item) => (size(item) < size(best) ? item : best));
const power = ([real, imaginary]) => real * real + imaginary * imaginary;
const eachPart = (reduce) => (bins, weights) =>
  [0, 1].map((part) =>
    reduce(
      bins.map((bin) => bin[part]),
      weights,
    ),
  );

const bySample = (reduce) => (members, weights) =>
  members[0].map((_, frame) =>
    reduce(
      members.map((samples) => samples[frame]),
      weights,
    ),
  );

/** The whole signal at once, in centred frames with zeros around it. */
const byBin = (reduce) => (members, weights) => {
  const { length } = members[0];
  const [sums, envelope] = [new Float64Array(length), new Float64Array(length)];
  for (let start = -HOP; start < length; start += HOP) {
    const spectra = members.map((samples) => {
      fft.data.set(hann.map((weight, index) => weight * (samples[start + index] ?? 0)));
      fft.forward();
      return fft.data.slice();
    });
    for (const at of [0, 1])
      fft.data[at] = reduce(
        spectra.map((spectrum) => [spectrum[at], 0]),
        weights,
      )[0];
    for (let at = 2; at < SIZE; at += 2) {
      [fft.data[at], fft.data[at + 1]] = reduce(
        spectra.map((spectrum) => [spectrum[at], spectrum[at + 1]]),
        weights,
      );
    }
    fft.inverse();
    for (let index = Math.max(0, -start); index < SIZE && start + index < length; index++) {
      sums[start + index] += (hann[index] * fft.data[index]) / SIZE;
      envelope[start + index] += hann[index] ** 2;
    }
  }
  return new Float32Array(sums.map((sum, frame) => sum / envelope[frame]));
};

const WHOLE_SIGNAL = {
  avg_wave: bySample(mean),
  median_wave: bySample(median),
  min_wave: bySample((values) => least(values, abs)),
  max_wave: bySample((values) => least(values, (value) => -abs(value))),
  avg_fft: byBin(eachPart(mean)),
  median_fft: byBin(eachPart(median)),
  min_fft: byBin((bins) => least(bins, power)),
  max_fft: byBin((bins) => least(bins, (bin) => -power(bin))),
  uvr_min_spec: byBin((bins) => bins.reduce((kept, bin) => (power(bin) <= power(kept) ? bin : kept))),
  uvr_max_spec: byBin((bins) => bins.reduce((kept, bin) => (power(bin) >= power(kept) ? bin : kept))),
  ensemble_wav: (members) => least(members, (samples) => samples.reduce((sum, sample) => sum + abs(sample), 0)),
};

function noise(frames, seed) {
  return new Float32Array(frames).map(() => (seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1);
}

/** The members are one group, after a channel that is a group of its own. */
async function streamed(algorithm, [alone, ...members], weights, blockFrames) {
  const frames = alone.length;
  async function* blocks() {
    for (let from = 0; from < frames; from += blockFrames) {
      yield [alone, ...members].map((samples) => samples.slice(from, from + blockFrames));
    }
  }
  const groups = [
    { channels: [0], weights: [1] },
    { channels: members.map((_, index) => index + 1), weights },
  ];
  const ensemble = { algorithm, groups, channels: members.length + 1, frames, scratchFolder };
  const output = await Array.fromAsync(combineMembers(blocks(), ensemble));
  return [0, 1].map((channel) => Float32Array.from(output.flatMap((block) => [...block[channel]])));
}

/** The spectral algorithms share their cutting into pieces, so two of them are given the lengths that test it. */
const LONG_EXAMPLES = {
  min_fft: [[67_000, [3, 1], 5_000]],
  median_fft: [[32_768, [1, 2], 1_024]],
  ensemble_wav: [[34_000, [1, 1, 1], 40_000]],
};

describe.each(ENSEMBLE_ALGORITHMS)('%s', (algorithm) => {
  it('streams what the whole signals give, for any length, members, weights and block size', async () => {
    const lengths = fc.integer({ min: 1, max: 5_000 });
    const weightLists = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(
        lengths,
        weightLists,
        fc.integer({ min: 300, max: 6_000 }),
        async (frames, weights, blockFrames) => {
          const signals = [0, ...weights].map((_, index) => noise(frames, 1_000 * frames + 77_777 * index));
          const [alone, combined] = await streamed(algorithm, signals, weights, blockFrames);
          expect(signalToErrorDb([signals[0]], [alone])).toBe(Infinity);
          expect(signalToErrorDb([WHOLE_SIGNAL[algorithm](signals.slice(1), weights)], [combined])).toBeGreaterThan(
            100,
          );
        },
      ),
      {
        seed: 1,
        numRuns: 6,
        examples: [[1, [1, 2], 300], ...(LONG_EXAMPLES[algorithm] ?? [])],
      },
    );
  });
});

it.each([
  ['min_wave', 0],
  ['max_wave', 0],
  ['min_fft', 0],
  ['max_fft', 0],
  ['ensemble_wav', 0],
  ['uvr_min_spec', 1],
  ['uvr_max_spec', 1],
])('%s gives a tie to member %i', async (algorithm, winner) => {
  const members = [noise(3_000, 5), noise(3_000, 5).map((sample) => -sample)];
  const [, combined] = await streamed(algorithm, [members[0], ...members], [1, 1], 1_000);
  expect(signalToErrorDb([members[winner]], [combined])).toBeGreaterThan(100);
});

it.each(['median_wave', 'max_fft'])('%s reads only a block or so ahead', async (algorithm) => {
  let [read, delivered, furthestAhead] = [0, 0, 0];
  async function* blocks() {
    for (; read < 140_000; read += 1_000) yield [noise(1_000, 1), noise(1_000, 2)];
  }
  const groups = [{ channels: [0, 1], weights: [1, 1] }];
  for await (const [samples] of combineMembers(blocks(), { algorithm, groups, channels: 2, frames: 140_000 })) {
    furthestAhead = Math.max(furthestAhead, read - delivered);
    delivered += samples.length;
  }
  expect(delivered).toBe(140_000);
  expect(furthestAhead).toBeLessThan(40_000);
});
