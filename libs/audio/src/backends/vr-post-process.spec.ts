import { artefactShares } from './vr-post-process.ts';

/** The shares for 400 frames whose floor is over the threshold in these runs, each from its first frame to its last. */
function sharesFor(...runs) {
  const floors = Array.from({ length: 400 }, (_, at) =>
    runs.some(([from, to]) => at >= from && at <= to) ? 0.21 : 0.2,
  );
  return artefactShares(floors, 0.2, 0);
}

it('needs a run of 66 frames, and fades over 32 at each end', () => {
  expect(Math.max(...sharesFor([10, 74]))).toBe(0);
  const shares = sharesFor([10, 75]);
  expect([10, 11, 40, 41, 43, 44, 73, 74].map((frame) => shares[frame] * 31)).toEqual([0, 1, 30, 31, 31, 30, 1, 0]);
});

it("does not fade in at the track's start, and joins runs that are closer than a fade", () => {
  expect(sharesFor([0, 100], [131, 250]).slice(0, 219)).toEqual(Array(219).fill(1));
  expect(sharesFor([0, 100], [132, 250]).slice(99, 133)).toEqual(Array(34).fill(0));
});
