import { MAX_WAITING_PER_USER, Turns } from './turns.ts';

function setUp(resources = ['thread']) {
  const clock = { ms: 1_000_000 };
  const served = [];
  const turns = new Turns(resources, 20, () => clock.ms);
  const use = (user, seconds, plan = 'paid') =>
    turns.take(
      user,
      async () => {
        served.push(user);
        clock.ms += seconds * 1000;
      },
      plan,
    );
  return { clock, served, turns, use };
}

it('serves a light user after one turn, however many heavy ones wait', async () => {
  const { served, use } = setUp();
  await Promise.all(['a', 'b', 'c'].map((user) => use(user, 2)));
  served.length = 0;
  await Promise.all([...['a', 'b', 'c', 'a', 'b', 'c'].map((user) => use(user, 2)), use('light', 0.01)]);
  expect(served.indexOf('light')).toBe(1);
});

it('keeps one user to one thread', async () => {
  const { turns } = setUp(['first', 'second']);
  const { promise, resolve } = Promise.withResolvers();
  const started = [];
  const hold = (user) => turns.take(user, () => (started.push(user), promise), 'paid');
  const all = Promise.all([hold('a'), hold('a'), hold('b')]);
  await new Promise(setImmediate);
  expect(started).toEqual(['a', 'b']);
  resolve();
  await all;
  expect(started).toEqual(['a', 'b', 'a']);
});

it('refuses a user past their share until the time that it names, and nobody else', async () => {
  const { clock, use } = setUp();
  const [long, queued] = await Promise.allSettled([use('a', 35), use('a', 1)]);
  expect(long.status).toBe('fulfilled');
  expect(queued.reason).toMatchObject({ code: 'rate_limited', retryAfterSeconds: 10 });
  await use('b', 9);
  await expect(use('a', 1)).rejects.toMatchObject({ retryAfterSeconds: 1 });
  clock.ms += 1000;
  await use('a', 1);
});

it('bounds what one user has waiting, and frees the thread after a failure', async () => {
  const { turns, use } = setUp();
  const failing = turns.take('a', () => Promise.reject(new Error('Broken')), 'paid');
  const results = await Promise.allSettled([failing, ...Array.from({ length: 40 }, () => use('a', 0))]);
  expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(MAX_WAITING_PER_USER);
});

it('has free plans wait for half a share between them, and serves a paid one meanwhile', async () => {
  const { clock, served, use } = setUp();
  for (const user of ['a', 'b', 'c']) await use(user, 0.801, 'free');
  served.length = 0;
  const waiting = use('d', 0, 'free');
  await use('payer', 0);
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect(served).toEqual(['payer']);
  clock.ms += 1000;
  await waiting;
  expect(served).toEqual(['payer', 'd']);
});
