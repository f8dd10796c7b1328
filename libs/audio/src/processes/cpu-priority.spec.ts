import { jest } from '@jest/globals';
import { giveWay, runWithPriority } from './cpu-priority.ts';

async function restsOf(nices) {
  const rests = nices.map(() => 0);
  await Promise.all(nices.map((nice, at) => runWithPriority(nice, giveWay, (seconds) => (rests[at] = seconds))));
  return rests;
}

afterEach(() => jest.restoreAllMocks());

it('has work of one priority share one pace, and only while work in the foreground runs', async () => {
  jest.spyOn(performance, 'now').mockReturnValue(0);
  expect(await restsOf([2, 2, 1])).toEqual([0, 0, 0]);
  expect(await runWithPriority(0, () => restsOf([2, 2, 1, 2, 0]))).toEqual([0.04, 0.08, 0.02, 0.12, 0]);
});
