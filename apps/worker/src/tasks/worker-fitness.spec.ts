import { Registry } from 'prom-client';
import { createLogger } from '#platform';
import { WorkerFitness } from './worker-fitness.ts';

const lease = (userId, failures = 0) => ({ kind: 'separation', userId, failures });

function fitnessWith(selfTest = async () => {}) {
  return new WorkerFitness({
    selfTest,
    retrySeconds: 0,
    registry: new Registry(),
    logger: createLogger('test', 'silent'),
  });
}

/** Whether the worker would take another job after these have failed. Null stands for a success. */
async function goesOn(leases, fitness = fitnessWith()) {
  for (const each of leases) {
    if (each) fitness.recordFault(each, new Error('Fault'));
    else fitness.recordSuccess(lease('anyone'));
    await fitness.allows('separation');
  }
  return fitness.allows('separation');
}

it.each([
  ["one user's hundred bad files", Array(100).fill(lease('a')), true],
  ['bad files that come round again', [...'abcabcabc'].map((user, at) => lease(user, Math.floor(at / 3))), true],
  ['many faults with a success between', [...'abcde.abcde'].map((user) => (user === '.' ? null : lease(user))), true],
  ["everyone's jobs", [...'abcabc'].map((user) => lease(user)), false],
])('with a self-test that passes, after failing %s', async (_, leases, expected) => {
  expect(await goesOn(leases)).toBe(expected);
});

it('is unhealthy while its self-test fails, and recovers with it', async () => {
  const seen = [];
  const fitness = fitnessWith(async () => {
    if (seen.push(fitness.problem) < 3) throw new Error('Disk full');
  });
  expect(await goesOn([lease('a')], fitness)).toBe(true);
  expect([seen[0], seen[1], fitness.problem]).toEqual([undefined, expect.stringContaining('Disk full'), undefined]);
});
