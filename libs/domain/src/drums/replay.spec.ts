import { hash } from 'node:crypto';
import { replayEdits, replayWithinLimits, suggestEdits } from '#domain';
import { denseAnalysis, draws, piledHits, repeat, rerankings } from '#testing/edit-logs';
import { replay } from './replay.ts';

const SMALL = denseAnalysis(3, 4);
const PILED = [...piledHits(960, 90), ...draws(1000)];

it('gives the pack and the suggestions that version 1.0.0 gave for a log of 2,920 edits', () => {
  const kit = JSON.stringify([replayEdits(SMALL, PILED), suggestEdits(SMALL, PILED)]);
  expect(hash('sha256', kit)).toMatch(/^b50d49228a104804/);
});

it('ranks a cluster once, however often it is drawn from', () => {
  const effortOf = (log) => replay(SMALL, log).editor.effort.hits;
  expect(effortOf(PILED)).toBe(effortOf([...piledHits(960, 90), ...draws(1)]));
});

it('takes the median of a cluster as it stands for an added hit', () => {
  const add = (time, velocity) => ({ type: 'add_hit', time, to: 13, velocity });
  const log = [{ ...add(0, 10), to: { new: 'tom' } }, add(0.1, 30), add(0.2), add(0.3, 90), add(0.4, 90)];
  const moved = [...log, { type: 'move', hits: ['t0', 't100', 't200'], to: 1 }, add(0.5)];
  const velocityOf = (id) => replayEdits(SMALL, moved).hits.find((hit) => hit.id === id).velocity;
  expect([velocityOf('t200'), velocityOf('t500')]).toEqual([30, 90]);
});

it.each([
  ['too many entries', repeat(10_001, () => [{ type: 'favorite', cluster: 1, value: true }])],
  ['too much work', [...piledHits(2000, 90), ...rerankings(1000)]],
])('takes no more into a log with %s, but opens one', (_name, log) => {
  expect(() => replayWithinLimits(SMALL, log)).toThrow('log is full');
  expect(replayEdits(SMALL, log).edit_count).toBe(log.length);
});
