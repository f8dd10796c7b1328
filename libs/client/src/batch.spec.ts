import { setImmediate as tick } from 'node:timers/promises';
import * as fc from 'fast-check';
import { separateAll } from './batch.ts';
import { ApiError } from './errors.ts';
import { withRetries } from './retry.ts';

it('keeps to its bound, downloads included, and reports every file in order whichever fail', async () => {
  const file = fc.record({ ticks: fc.nat(4), fails: fc.constantFrom('never', 'job', 'download') });
  const check = fc.asyncProperty(fc.array(file), fc.integer({ min: 1, max: 4 }), async (files, concurrency) => {
    let [active, most] = [0, 0];
    async function separateOne({ ticks, fails }) {
      most = Math.max(most, ++active);
      for (let count = 0; count <= ticks; count++) await tick();
      if (fails !== 'job') return { job_id: 'done' };
      active--;
      throw new Error('job');
    }
    async function onCompleted(_job, { fails }) {
      await tick();
      active--;
      if (fails === 'download') throw new Error('download');
    }
    const outcomes = await separateAll(separateOne, files, { concurrency, onCompleted });
    expect(most).toBe(Math.min(concurrency, files.length));
    expect(outcomes.map(({ source, job, error }) => [source, Boolean(job), error?.message ?? 'never'])).toEqual(
      files.map((source) => [source, source.fails !== 'job', source.fails]),
    );
  });
  await fc.assert(check, { seed: 7, numRuns: 50 });
});

it('goes on at the cap as soon as one of its own jobs ends', async () => {
  // A day: the test ends only if no timer is waited out.
  const response = new Response(null, { status: 429, headers: { 'retry-after': '86400' } });
  let unfinished = 0;
  async function separateOne(name, options) {
    await withRetries(async () => {
      if (unfinished > 0) throw new ApiError(response, { error: { code: 'too_many_jobs' } });
      unfinished++;
    }, options);
    await tick();
    unfinished--;
    return { job_id: name };
  }
  const outcomes = await separateAll(separateOne, ['a', 'b', 'c', 'd'], { concurrency: 4, maxRetries: 0 });
  expect(outcomes.map(({ job }) => job.job_id)).toEqual(['a', 'b', 'c', 'd']);
});

it('starts nothing after an abort, and rejects once the running files have been undone', async () => {
  const abort = new AbortController();
  const undone = [];
  async function separateOne(name, { signal }) {
    if (name === 'b') abort.abort();
    await tick();
    undone.push(name);
    signal.throwIfAborted();
  }
  const batch = separateAll(separateOne, ['a', 'b', 'c'], { signal: abort.signal });
  await expect(batch).rejects.toMatchObject({ name: 'AbortError' });
  expect(undone).toEqual(['a', 'b']);
});

it.each([0, 1.5, NaN])('refuses a concurrency of %d', async (concurrency) => {
  await expect(separateAll(async () => ({}), [], { concurrency })).rejects.toThrow('concurrency');
});
