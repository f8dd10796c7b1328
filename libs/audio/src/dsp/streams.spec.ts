import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as fc from 'fast-check';
import { tee, zip } from './streams.ts';

async function* counting(frames, blockFrames) {
  for (let from = 0; from < frames; from += blockFrames) {
    yield [Float32Array.from({ length: Math.min(blockFrames, frames - from) }, (_, index) => from + index)];
  }
}

it('joins copies of a stream with one that is cut differently, frame for frame', async () => {
  const size = fc.integer({ min: 1, max: 60 });
  await fc.assert(
    fc.asyncProperty(size, size, size, async (frames, first, second) => {
      const blocks = await Array.fromAsync(zip([...tee(counting(frames, first), 2), counting(frames, second)]));
      for (const channel of [0, 1, 2]) {
        expect(blocks.flatMap((block) => [...block[channel]])).toEqual([...Array(frames).keys()]);
      }
    }),
    { seed: 1 },
  );
});

it('refuses to join streams of unequal length', async () => {
  await expect(Array.fromAsync(zip([counting(10, 4), counting(9, 4)]))).rejects.toThrow('unequal length');
});

it("gives every reader the source's error, never a short stream", async () => {
  async function* failing() {
    yield* counting(5, 2);
    throw new Error('Unreadable');
  }
  for (const reader of tee(failing(), 2)) await expect(Array.fromAsync(reader)).rejects.toThrow('Unreadable');
});

it('lets go of the blocks that every reader has passed', async () => {
  setFlagsFromString('--expose-gc');
  const joined = zip(tee(counting(100, 1), 2));
  const first = await joined.next().then(({ value }) => new WeakRef(value[0].buffer));
  for (let block = 0; block < 10; block++) await joined.next();
  // A weak reference holds until the end of the task that made it.
  await setImmediate();
  runInNewContext('gc')();
  expect(first.deref()).toBeUndefined();
  await joined.return();
});
