import { overtakingRule } from './slot-rules.ts';

it("overtakes only a free plan's job, and one at a time", () => {
  const choose = (current, running = []) => overtakingRule(30, () => current).choose(running);
  expect(choose({ paid: false })).toEqual({ lanes: ['separation'], paidOnly: true, longestSeconds: 30 });
  expect([choose({ paid: true }), choose(undefined), choose({ paid: false }, [{}])]).toEqual(Array(3).fill(undefined));
});

it("leaves a free plan's job a fifth of the time under an endless run of short paid ones", () => {
  const [stepMs, jobMs, hourMs] = [50, 5000, 3_600_000];
  let [now, overtakenUntil, freeMs] = [0, 0, 0];
  const rule = overtakingRule(
    30,
    () => ({ paid: false }),
    () => now,
  );
  for (; now < hourMs; now += stepMs) {
    if (rule.choose(now < overtakenUntil ? [{}] : [])) overtakenUntil = now + jobMs;
    if (now >= overtakenUntil) freeMs += stepMs;
  }
  expect(freeMs / hourMs).toBeCloseTo(0.2, 1);
});
