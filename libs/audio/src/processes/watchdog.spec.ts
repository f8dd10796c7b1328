import { jest } from '@jest/globals';
import { isProgressing, noteProgress, timedStep } from './progress.ts';
import { Watchdog } from './watchdog.ts';

let cpuUsage;
beforeEach(() => {
  jest.useFakeTimers();
  cpuUsage = jest.spyOn(process, 'cpuUsage').mockReturnValue({ user: 3e6, system: 0 });
});
afterEach(() => (jest.useRealTimers(), cpuUsage.mockRestore()));

const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);
const lasting = (seconds) => () => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

/** Seconds until a watchdog fed as the inference process feeds it would act, if within an hour. */
async function stallOf(work, options = {}) {
  const startedAt = Date.now();
  let stalledAt;
  const watchdog = new Watchdog({
    limitSeconds: 120,
    isWell: () => isProgressing(options),
    onStall: () => (stalledAt ??= Date.now()),
  });
  void work();
  await pass(3600);
  watchdog[Symbol.dispose]();
  return stalledAt && (stalledAt - startedAt) / 1000;
}

it('acts once, two minutes after the last progress', async () => {
  const onStall = jest.fn();
  using watchdog = new Watchdog({ limitSeconds: 120, onStall });
  for (let round = 0; round < 5; round++) {
    await pass(110);
    watchdog.feed();
  }
  await pass(119);
  expect(onStall).not.toHaveBeenCalled();
  await pass(600);
  expect(onStall).toHaveBeenCalledTimes(1);
});

it('lets slow segments and steady work go on for as long as they like', async () => {
  const slowModel = async () => {
    for (const seconds of [400, 900, 2_290]) await timedStep('slow', lasting(seconds));
  };
  expect(await stallOf(slowModel)).toBeUndefined();
  expect(await stallOf(() => setInterval(noteProgress, 100_000))).toBeUndefined();
});

it.each([
  ['quick', 1, 120],
  ['heavy', 50, 400],
  ['untimed', undefined, 600],
])('gives a segment that hangs its due, if its model is %s', async (name, measuredSeconds, dueSeconds) => {
  if (measuredSeconds) await stallOf(() => timedStep(name, lasting(measuredSeconds)));
  expect(Math.abs((await stallOf(() => timedStep(name, lasting(3_500)))) - dueSeconds)).toBeLessThan(7);
});

it('spares a starved segment of low priority, and still ends one that hangs or spins', async () => {
  const stallAt = (coreShare, seconds) => {
    cpuUsage.mockReturnValue({ user: coreShare * 3e6, system: 0 });
    return stallOf(() => timedStep(`at ${coreShare}`, lasting(seconds)), { hasLowPriority: true });
  };
  await Promise.all([0.02, 0, 1].map((share) => timedStep(`at ${share}`, async () => undefined)));
  expect(await stallAt(0.02, 3_590)).toBeUndefined();
  expect(await stallAt(0, 3_500)).toBeLessThan(127);
  expect(await stallAt(1, 3_500)).toBeLessThan(247);
});

it('does not learn from a segment during which the machine slept', async () => {
  await Promise.all([timedStep('overnight', lasting(8 * 3600)), pass(8 * 3600)]);
  expect(await stallOf(() => timedStep('overnight', lasting(3_500)))).toBeLessThan(127);
});

it('gives no extra time to a first step that only waits, unless another process does its work', async () => {
  cpuUsage.mockReturnValue({ user: 500, system: 0 });
  expect(await stallOf(() => timedStep('load', lasting(3_500)))).toBeLessThan(127);
  expect(await stallOf(() => timedStep('rewrite', lasting(3_500), { inChildProcess: true }))).toBeGreaterThan(590);
});
