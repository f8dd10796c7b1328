import * as fc from 'fast-check';
import { secondsInPreview } from '#platform';
import { dueSnapshotBytes } from './partial-preview-publisher.ts';

const BYTES_PER_SECOND = 16_000;

function snapshotsOf(durationSeconds, stepBytes) {
  const sizes = [];
  for (let written = 0; written < durationSeconds * BYTES_PER_SECOND; written += stepBytes) {
    const due = dueSnapshotBytes(written, sizes.at(-1) ?? 0, durationSeconds);
    if (due !== undefined) sizes.push(due);
  }
  return sizes;
}

test('snapshots are whole packets, end at half of the job, and together hold twice its preview at most', () => {
  fc.assert(
    fc.property(
      fc.double({ min: 11, max: 7_200, noNaN: true }),
      fc.integer({ min: 8_000, max: 80_000 }),
      (seconds, step) => {
        const sizes = snapshotsOf(seconds, step);
        expect(sizes.filter((size) => size % 384 !== 0)).toEqual([]);
        expect(secondsInPreview(sizes[0])).toBeGreaterThanOrEqual(5);
        expect(secondsInPreview(sizes[0])).toBeLessThan(5.1 + step / BYTES_PER_SECOND);
        expect(secondsInPreview(sizes.at(-1))).toBeLessThanOrEqual(seconds / 2);
        expect(secondsInPreview(sizes.at(-1))).toBeGreaterThan(seconds / 2 - 0.03);
        expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2.01 * seconds * BYTES_PER_SECOND);
        expect(sizes.length).toBeLessThan(20);
      },
    ),
    { seed: 1, numRuns: 40, examples: [[7_200, 8_000]] },
  );
});

test('a job of under ten seconds has none', () => {
  expect(snapshotsOf(9.9, 384)).toEqual([]);
});
