import { jest } from '@jest/globals';
import { FreeShare, MAX_WAITING_REQUESTS } from './free-share.ts';

const OWN_POINTS = 120;
const never = () => new AbortController().signal;
let share, served;

beforeEach(() => {
  jest.useFakeTimers();
  [share, served] = [new FreeShare(20), []];
  share.notePayingUser();
});
afterEach(() => jest.useRealTimers());

const ask = (userId, points = 4, ended = never) => share.admit(userId, points, ended).then(() => served.push(userId));
const useUp = (userId) => share.admit(userId, OWN_POINTS, never);
async function flood(userId, count) {
  await useUp(userId);
  for (let sent = 0; sent < count; sent++) void ask(userId);
}

it('serves heavy users in turns at the common pace, and a light one at once', async () => {
  await flood('a', 90);
  await flood('b', 90);
  await jest.advanceTimersByTimeAsync(0);
  served = [];
  await jest.advanceTimersByTimeAsync(10_000);
  expect(served).toHaveLength(50);
  expect(served.filter((userId) => userId === 'a')).toHaveLength(25);

  // No timer runs while these are awaited.
  for (let sent = 0; sent < 100; sent++) await ask('light', 1);
  for (let second = 0; second < 30; second++) {
    share.notePayingUser();
    await jest.advanceTimersByTimeAsync(1000);
    await ask('light', 1);
  }
});

it('holds nobody back while no paying user is served, nor in a stopping process', async () => {
  await jest.advanceTimersByTimeAsync(30_000);
  await flood('a', 500);
  await jest.advanceTimersByTimeAsync(0);
  expect(served).toHaveLength(500);

  share.notePayingUser();
  await flood('b', 50);
  await jest.advanceTimersByTimeAsync(0);
  expect(served.length).toBeLessThan(510);
  share.release();
  await jest.advanceTimersByTimeAsync(0);
  expect(served).toHaveLength(550);
});

it('refuses past a full line, whose places come free as their clients leave', async () => {
  await useUp('a');
  await ask('a', 100);
  const left = new AbortController();
  const leavers = Array.from({ length: MAX_WAITING_REQUESTS }, () => ask('a', 4, () => left.signal));
  await expect(ask('a')).rejects.toMatchObject({ code: 'rate_limited', retryAfterSeconds: 5 });
  left.abort('left');
  expect(new Set((await Promise.allSettled(leavers)).map(({ reason }) => reason))).toEqual(new Set(['left']));
  void ask('a');
  await jest.advanceTimersByTimeAsync(4000);
  expect(served).toHaveLength(2);
});
