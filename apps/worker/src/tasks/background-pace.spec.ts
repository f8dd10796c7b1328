import { BackgroundPace } from './background-pace.ts';

const paceOf = (...tasks) => {
  const pace = new BackgroundPace();
  for (const [kind, paid] of [['export', false], ...tasks]) pace.running.add({ kind, paid });
  return pace;
};

it.each([
  [
    'not at all beside paid exports or free jobs',
    [
      ['export', true],
      ['separation', false],
    ],
    1000,
    0,
  ],
  [
    'so that three do the work of one',
    [
      ['export', false],
      ['export', false],
    ],
    1000,
    2000,
  ],
  ['longer for a paid job', [['separation', true]], 1000, 9000],
  ['never for long', [['probe', true]], 60_000, 15_000],
])("rests a free plan's export %s", (_name, others, workedMs, restMs) => {
  expect(paceOf(...others).restMsAfter(workedMs)).toBe(restMs);
});

it('ends a rest when a paid task wants the slot', async () => {
  const answers = [false, true];
  const rested = paceOf(['mix', true]).rest(1000, async () => answers.shift(), new AbortController().signal);
  expect(await rested).toBe(0.25);
});
