import { setImmediate as settle } from 'node:timers/promises';
import * as fc from 'fast-check';
import { Deck } from './deck.ts';
import { Feeder } from './feeder.ts';
import { SAMPLE_RATE } from './segment.ts';

const TOTAL_FRAMES = 4 * SAMPLE_RATE;
const BLOCK = 1_536;
/** Past the fade-in, and the seam of a loop. */
const SETTLED = 300;
/** The deck reads between samples, so its output is this far behind its input. */
const LAG = 2;

/** A feeder and a deck playing a song in which each sample is its own frame number. */
function rig(totalFrames = TOTAL_FRAMES) {
  const deck = new Deck();
  const reads = [];
  const song = { trackCount: 1 };
  const feeder = new Feeder({
    totalFrames,
    async read(start, frames) {
      reads.push(start);
      const ramp = () => new Float32Array(frames).map((_, index) => start + index);
      return Array.from({ length: song.trackCount }, () => [ramp(), ramp()]);
    },
    send: (command) => deck.obey(command),
    onError(error) {
      throw error;
    },
  });
  deck.obey({ type: 'gains', gains: [1] });
  deck.obey({ type: 'run', running: true });
  async function play(frames) {
    const output = new Float32Array(frames);
    for (let from = 0; from < frames; from += BLOCK) {
      await settle();
      deck.render(output.subarray(from, from + BLOCK), new Float32Array(BLOCK));
      feeder.reached(deck.report.serial);
    }
    return output;
  }
  return { deck, feeder, reads, song, play };
}

test('any loop repeats at exactly its length', async () => {
  const loops = fc.record({ start: fc.nat(2 * SAMPLE_RATE), length: fc.integer({ min: 12_000, max: 40_000 }) });
  await fc.assert(
    fc.asyncProperty(loops, async ({ start, length }) => {
      const { feeder, play } = rig();
      feeder.setLoop({ start, end: start + length }, start);
      const output = (await play(3 * length)).subarray(LAG);
      expect(output.findIndex((sample, index) => index % length > SETTLED && sample !== start + (index % length))).toBe(
        -1,
      );
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('setting a loop around the playhead does not interrupt it', async () => {
  const { deck, feeder, play } = rig();
  feeder.startAt(0);
  await play(20_000);
  feeder.setLoop({ start: 0, end: 2 * SAMPLE_RATE }, deck.report.frame);
  expect((await play(SAMPLE_RATE)).findIndex((sample, index) => sample !== 20_000 + index - LAG)).toBe(-1);
});

test.each([1_000, 15_000, 30_000])(
  'the song ends when a loop to its end is lifted %i frames before it',
  async (left) => {
    const { deck, feeder, play } = rig();
    feeder.setLoop({ start: TOTAL_FRAMES - SAMPLE_RATE, end: TOTAL_FRAMES }, 0);
    await play(SAMPLE_RATE - left);
    feeder.setLoop(undefined, deck.report.frame);
    await play(left + BLOCK);
    expect(deck.report).toMatchObject({ status: 'ended', frame: TOTAL_FRAMES });
  },
);

test.each([0.5, 0.85, 1.5])('at speed %d the song passes at that rate', async (speed) => {
  const { deck, feeder, play } = rig();
  deck.obey({ type: 'speed', speed });
  feeder.startAt(0);
  const output = await play(SAMPLE_RATE);
  expect((output[40_000] - output[10_000]) / 30_000).toBeCloseTo(speed, 5);
});

test('in a two-hour song, only ten seconds past the playhead are read', async () => {
  const { feeder, reads, play } = rig(7_200 * SAMPLE_RATE);
  feeder.startAt(3_600 * SAMPLE_RATE);
  await play(SAMPLE_RATE);
  expect(Math.min(...reads)).toBe(3_600 * SAMPLE_RATE);
  expect(Math.max(...reads)).toBeLessThan(3_611 * SAMPLE_RATE);
});

test('in a song that is still growing, every frame is played once and none before it is ready', async () => {
  const steps = fc.array(fc.integer({ min: 1_000, max: 40_000 }), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(steps, async (growths) => {
      const { deck, feeder, play } = rig();
      let ready = 0;
      for (const growth of growths) {
        feeder.setReady(ready + growth);
        const output = (await play(growth + BLOCK)).subarray(LAG, growth);
        expect(output.findIndex((sample, index) => index > 3 * SETTLED && sample !== ready + index)).toBe(-1);
        expect(deck.report).toMatchObject({ status: 'starved', frame: (ready += growth) });
      }
      feeder.setReady(Infinity);
      await play(TOTAL_FRAMES - ready + BLOCK);
      expect(deck.report).toMatchObject({ status: 'ended', frame: TOTAL_FRAMES });
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('a loop that ends past what is ready waits there, and then turns', async () => {
  const { deck, feeder, play } = rig();
  feeder.setReady(20_000);
  feeder.setLoop({ start: 0, end: 30_000 }, 0);
  await play(40_000);
  expect(deck.report).toMatchObject({ status: 'starved', frame: 20_000 });
  feeder.setReady(60_000);
  await play(15_000);
  expect(deck.report).toMatchObject({ status: 'playing', frame: 5_000 });
});

test('a track that was added after the queue was filled is heard as soon as it is wanted', async () => {
  const { deck, feeder, song, play } = rig();
  feeder.startAt(0);
  await play(10_000);
  song.trackCount = 2;
  deck.obey({ type: 'gains', gains: [0, 1] });
  feeder.requireTrack(1, deck.report.frame);
  expect((await play(10_000))[5_000]).toBe(15_000 - LAG);
});
