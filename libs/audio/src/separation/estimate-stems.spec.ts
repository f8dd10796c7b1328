import * as fc from 'fast-check';
import { signalToErrorDb, syntheticSong } from '#testing/audio-fixtures';
import { planSegments } from '../dsp/segment-plan.ts';
import { estimateStems } from './estimate-stems.ts';

const segmentFrames = 1_000;
const settings = fc.record({
  frames: fc.oneof(fc.integer({ min: 1, max: 6_000 }), fc.constantFrom(1, 999, 1_000, 1_001, 2_000)),
  overlap: fc.double({ min: 0, max: 0.75, noNaN: true }),
  shifts: fc.integer({ min: 1, max: 10 }),
});

async function estimate(mix, estimation, blockFrames = 777) {
  async function* blocks() {
    for (let from = 0; from < mix[0].length; from += blockFrames)
      yield mix.map((samples) => samples.slice(from, from + blockFrames));
  }
  const defaults = {
    segmentFrames,
    channels: mix.length,
    frames: mix[0].length,
    stemCount: 1,
    concurrency: 3,
    overlap: 0,
    shifts: 1,
    onProgress() {},
  };
  const output = await Array.fromAsync(estimateStems(blocks(), { ...defaults, ...estimation }));
  return output[0].map((_, channel) => Float32Array.from(output.flatMap((block) => [...block[channel]])));
}

it('gives back exactly what a transparent model returns, for any length, overlap, shifts and block size', async () => {
  await fc.assert(
    fc.asyncProperty(
      settings,
      fc.constantFrom(1, 2),
      fc.integer({ min: 50, max: 3_000 }),
      async (chosen, channels, blockFrames) => {
        const mix = syntheticSong({ frames: chosen.frames, channels }).channels;
        const runModel = async (segment) =>
          [0.25, 0.75].flatMap((share) => segment.map((samples) => samples.map((sample) => share * sample)));
        const stems = await estimate(mix, { ...chosen, stemCount: 2, runModel }, blockFrames);
        expect(signalToErrorDb(await runModel(mix), stems)).toBeGreaterThan(120);
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

it('cross-fades between segments that disagree, even with no overlap asked for', async () => {
  let calls = 0;
  const runModel = async (segment) => ((level) => segment.map((samples) => samples.fill(level)))(calls++ % 2);
  const [joined] = await estimate([new Float32Array(60_000).fill(1)], { segmentFrames: 20_000, runModel });
  const largestStep = joined.reduce(
    (step, sample, index) => Math.max(step, Math.abs(sample - (joined[index - 1] ?? sample))),
    0,
  );
  expect([joined[0], joined.at(-1)]).toEqual([0, 1]);
  expect(largestStep).toBeLessThan(0.01);
});

it('does not run the model on digital silence', async () => {
  const runModel = () => Promise.reject(new Error('The model ran.'));
  expect(await estimate([new Float32Array(2_500)], { runModel })).toEqual([new Float32Array(2_500)]);
});

it('reads only a few segments ahead of what it has delivered', async () => {
  let [read, delivered, furthestAhead] = [0, 0, 0];
  async function* blocks() {
    for (; read < 200_000; read += 100) yield [new Float32Array(100).fill(1)];
  }
  const estimation = {
    segmentFrames,
    channels: 1,
    frames: 200_000,
    stemCount: 1,
    concurrency: 3,
    overlap: 0.1,
    shifts: 1,
  };
  for await (const [samples] of estimateStems(blocks(), {
    ...estimation,
    runModel: async (segment) => segment,
    onProgress() {},
  })) {
    furthestAhead = Math.max(furthestAhead, read - delivered);
    delivered += samples.length;
  }
  expect(delivered).toBe(200_000);
  expect(furthestAhead).toBeLessThanOrEqual(4 * segmentFrames);
});

it('plans every pass over every frame, with at least the overlap asked for', () => {
  fc.assert(
    fc.property(settings, ({ frames, overlap, shifts }) => {
      const plan = planSegments(frames, { segmentFrames, overlap, shifts });
      for (let pass = 0; pass < shifts; pass++) {
        const starts = plan.filter((segment) => segment.pass === pass).map(({ start }) => start);
        expect(starts[0]).toBeLessThanOrEqual(0);
        expect(starts.at(-1) + segmentFrames).toBeGreaterThanOrEqual(frames);
        const strides = starts.slice(1).map((start, index) => start - starts[index]);
        expect(Math.max(...strides)).toBeLessThanOrEqual(segmentFrames * (1 - overlap));
      }
    }),
    { seed: 1 },
  );
});
