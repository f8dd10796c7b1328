import { Schedule } from './schedule.ts';

/** Follows the trainer's loop on a clock that only its work moves. */
async function simulate({ steps, deadline, stepTime, checkTime }) {
  let now = 2_000;
  const schedule = new Schedule(steps, deadline, () => now);
  const rates = [];
  for (let step = 1; ; step++) {
    rates.push(schedule.rateAt(step));
    await schedule.timed('step', async () => (now += stepTime * (1 + (step % 3) / 4)));
    if (step === 1 || step % 50 === 0 || schedule.isOver(step))
      await schedule.timed('check', async () => (now += checkTime));
    if (schedule.isOver(step)) return { rates, endedAt: now };
  }
}

test.each([
  [300, 1_500],
  [5_000, 20_000],
  [20, 8_000],
])('a run with steps of %d ms and checks of %d ms cools down and ends in time', async (stepTime, checkTime) => {
  const { rates, endedAt } = await simulate({ deadline: 600_000, stepTime, checkTime });
  expect(endedAt).toBeLessThan(600_000);
  expect(endedAt).toBeGreaterThan(540_000);
  expect(Math.max(...rates)).toBe(1);
  expect(rates.at(-1)).toBeLessThan(0.1);
});

test('with a number of steps the rates do not depend on the clock, which can still end the run', async () => {
  const quick = await simulate({ steps: 200, deadline: Infinity, stepTime: 10, checkTime: 10 });
  const slow = await simulate({ steps: 200, deadline: 60_000, stepTime: 400, checkTime: 10 });
  expect(quick.rates).toHaveLength(200);
  expect(slow.endedAt).toBeLessThan(60_000);
  expect(slow.rates).toEqual(quick.rates.slice(0, slow.rates.length));
});
