import { drumSettingsSchema } from '#domain';
import { rebaseEdits } from './rebase-edits.ts';

const hit = (id, time, cluster) => ({
  ...{ id, time, cluster, label: 'kick', confidence: 0.9, velocity: 100 },
  ...{ timbre: [0], cleanliness: 1, length_seconds: 0.2 },
});
const analysis = {
  ...{ settings: drumSettingsSchema.parse({}), duration_seconds: 4, sample_rate: 44_100, sensitivity: 0.5, bpm: null },
  hits: [hit('a', 0, 1), hit('b', 1, 1), hit('c', 2, 2)],
  clusters: [1, 2].map((id) => ({ id, label: 'kick' })),
  ...{ empty_reason: null, warnings: [], timings: [] },
};

const suppress = (id) => ({ type: 'suppress', hits: [id] });
const lock = { type: 'lock', cluster: 1, value: true };
const split = { type: 'move', hits: ['b'], to: { new: 'tom' } };
const undo = { type: 'undo' };
const starThird = { type: 'favorite', cluster: 3, value: true };

it.each([
  ['nothing has happened', [], [suppress('a'), undo], [suppress('a'), undo], 0],
  ['the first had arrived', [{ hits: ['a'], type: 'suppress' }], [suppress('a'), undo], [undo], 0],
  ['all had arrived', [suppress('a'), lock], [suppress('a')], [], 0],
  ['another tab edited something else', [suppress('c')], [suppress('a')], [suppress('a')], 0],
  ['another tab locked a cluster', [lock], [suppress('a'), suppress('c')], [suppress('c')], 1],
  ["an undo would take back another tab's edit", [suppress('c')], [undo, suppress('a')], [], 2],
  ['a new cluster gets another id', [{ ...split, hits: ['c'] }], [split, starThird], [split], 1],
])('rebases unsaved edits when %s', (_case, stored, unsaved, kept, lost) => {
  const log = { analysis, revision: 1 + stored.length, edits: stored };
  expect(rebaseEdits(log, { baseRevision: 1, edits: unsaved })).toEqual({ kept, lost });
});

it('gives up edits that were made on an earlier analysis', () => {
  const log = { analysis, revision: 3, edits: [lock] };
  expect(rebaseEdits(log, { baseRevision: 1, edits: [suppress('c')] })).toEqual({ kept: [], lost: 1 });
});
