import * as fc from 'fast-check';
import {
  carryOverEdits,
  drumEditSchema,
  drumHitId,
  drumPackSchema,
  drumSettingsSchema,
  explainHit,
  replayEdits,
  reviewQueue,
  StemhouseError,
  suggestEdits,
} from '#domain';

/** Each row is [time, label, cluster, tone, fields]. Hits of one tone sound alike. */
function analysisOf(rows) {
  const hits = rows.map(([time, label, cluster, tone, fields]) => ({
    ...{ id: drumHitId(time, label), time, label, cluster, timbre: new Array(12).fill(-tone) },
    ...{ confidence: 0.8, velocity: 100, cleanliness: 0.5, length_seconds: 0.2, ...fields },
  }));
  return {
    ...{ settings: drumSettingsSchema.parse({}), duration_seconds: 4, sample_rate: 44_100, sensitivity: 0.5, bpm: 120 },
    ...{ hits, empty_reason: hits.length ? null : 'Silence.', warnings: [], timings: [] },
    clusters: [...new Map(hits.map(({ cluster, label }) => [cluster, { id: cluster, label }])).values()],
  };
}

const ANALYSIS = analysisOf([
  [0, 'kick', 1, 0],
  [0, 'hihat', 4, 30, { confidence: 0.55, velocity: 20 }],
  [0.5, 'snare', 2, 10, { cleanliness: 0.9 }],
  [1, 'kick', 1, 0, { cleanliness: 0.9, confidence: 0.95 }],
  [1.5, 'snare', 2, 10, { confidence: 0.6 }],
  [2, 'kick', 1, 0, { cleanliness: 0.7 }],
  [2.5, 'snare', 3, 12],
  [3, 'hihat', 4, 30],
]);
/** The same audio under other settings: clusters renumbered and split, one hit gone, one new, one a little later. */
const AGAIN = analysisOf([
  [0, 'kick', 2, 0],
  [0.5, 'snare', 3, 10],
  [1, 'kick', 1, 0],
  [1.51, 'snare', 3, 10],
  [2, 'kick', 1, 0],
  [2.5, 'snare', 3, 12],
  [3, 'hihat', 4, 30],
  [3.5, 'kick', 1, 0],
]);

const replay = (...log) => replayEdits(ANALYSIS, log);
const clusterOf = (pack, id) => pack.clusters.find((cluster) => cluster.id === id);
const hitOf = (pack, id) => pack.hits.find((hit) => hit.id === id);
const members = (pack, id) => pack.hits.filter((hit) => hit.cluster === id).map((hit) => hit.id);
const trim = (cluster, start_offset_seconds, length_seconds) => ({
  type: 'trim',
  cluster,
  start_offset_seconds,
  length_seconds,
});
const lock = (cluster) => ({ type: 'lock', cluster, value: true });

const anyHit = fc.constantFrom(...ANALYSIS.hits.map(({ id }) => id), 't3200');
const anyCluster = fc.integer({ min: 1, max: 6 });
const anyLabel = fc.constantFrom('kick', 'snare', 'tom');
const destination = fc.oneof(anyCluster, fc.record({ new: anyLabel }));
const hits = fc.array(anyHit, { minLength: 1, maxLength: 3 });
const of = (types, fields) => fc.record({ type: fc.constantFrom(...types), ...fields });
const anyEdit = fc.oneof(
  of(['select'], { hit: anyHit }),
  of(['draw'], { cluster: anyCluster }),
  of(['trim'], {
    cluster: anyCluster,
    start_offset_seconds: fc.constantFrom(-0.1, 0.05),
    length_seconds: fc.constantFrom(0.05, 9),
  }),
  of(['lock', 'lock', 'favorite', 'use_alternate'], { cluster: anyCluster, value: fc.boolean() }),
  of(['move'], { hits, to: destination }),
  of(['merge'], { cluster: anyCluster, into: anyCluster }),
  of(['relabel'], { cluster: anyCluster, label: anyLabel }),
  of(['accept'], { hits, value: fc.boolean() }),
  of(['suppress', 'restore'], { hits }),
  of(['add_hit'], { time: fc.constantFrom(0, 1.5, 3.2, 3.5, 5), to: destination }),
  of(['undo', 'redo'], {}),
);

/** What a service would have stored of these attempts. */
const anyLog = fc.array(anyEdit, { maxLength: 25, size: 'max' }).map((attempts) =>
  attempts.reduce((log, edit) => {
    try {
      replay(...log, drumEditSchema.parse(edit));
      return [...log, edit];
    } catch (error) {
      if (error instanceof StemhouseError) return log;
      throw error;
    }
  }, []),
);
const always = (check) => fc.assert(fc.property(anyLog, check), { seed: 9, numRuns: 150 });

function expectConsistent(pack) {
  drumPackSchema.parse(pack);
  expect(new Set(pack.hits.map(({ id }) => id)).size).toBe(pack.hits.length);
  expect(new Set(pack.clusters.map(({ note, variant }) => `${note} ${variant}`)).size).toBe(pack.clusters.length);
  expect(pack.hits.filter((hit) => clusterOf(pack, hit.cluster).label !== hit.label)).toEqual([]);
  for (const { id, sample, hit_count } of pack.clusters) {
    expect(sample === null).toBe(hit_count === 0);
    if (!sample) continue;
    expect(hitOf(pack, sample.hit)).toMatchObject({ cluster: id, suppressed: false });
    expect(
      Math.min(
        sample.start_seconds,
        sample.length_seconds - 1e-3,
        4.00001 - sample.start_seconds - sample.length_seconds,
      ),
    ).toBeGreaterThanOrEqual(0);
  }
}

describe('replaying edits', () => {
  it('starts from the cleanest hit of each cluster, on its General MIDI note', () => {
    expect(replay().clusters.map(({ name, note, sample }) => [name, note, sample.hit])).toEqual([
      ['kick-1', 36, 'k1000'],
      ['snare-1', 38, 's500'],
      ['snare-2', 40, 's2500'],
      ['hihat-1', 42, 'h3000'],
    ]);
  });

  it('draws every candidate in order of merit, then starts again', () => {
    const drawn = [1, 2, 3].map((count) =>
      clusterOf(replay(...new Array(count).fill({ type: 'draw', cluster: 1 })), 1),
    );
    expect(drawn.map(({ sample }) => sample.hit)).toEqual(['k2000', 'k0', 'k1000']);
  });

  it('keeps a trim inside the recording, and only for the hit it was made on', () => {
    expect(clusterOf(replay(trim(1, -0.1, 9)), 1).sample).toMatchObject({
      start_seconds: 0.9,
      length_seconds: 3.1,
      lead_seconds: 0.1,
    });
    const { sample } = clusterOf(replay(trim(1, -0.1, 9), { type: 'suppress', hits: ['k1000'] }), 1);
    expect(sample).toMatchObject({ hit: 'k2000', trimmed: false, length_seconds: 0.201 });
  });

  it('moves, merges, relabels and adds', () => {
    const pack = replay(
      { type: 'move', hits: ['k0'], to: { new: 'tom' } },
      { type: 'merge', cluster: 3, into: 2 },
      { type: 'relabel', cluster: 4, label: 'cymbal' },
      { type: 'add_hit', time: 3.5, to: 2 },
    );
    expect(pack.clusters.map(({ id, name }) => [name, members(pack, id)])).toEqual([
      ['kick-1', ['k1000', 'k2000']],
      ['snare-1', ['s500', 's1500', 's2500', 's3500']],
      ['tom-1', ['k0']],
      ['cymbal-1', ['h0', 'h3000']],
    ]);
  });

  it('says so when everything is suppressed', () => {
    expect(replay({ type: 'suppress', hits: ANALYSIS.hits.map(({ id }) => id) }).empty_reason).toMatch(/suppressed/);
  });

  it.each([
    [[{ type: 'undo' }], /nothing to undo/],
    [[lock(1), { type: 'undo' }, lock(2), { type: 'redo' }], /nothing to redo/],
    [[{ type: 'select', hit: 'k7' }], /no hit "k7"/],
    [[{ type: 'merge', cluster: 3, into: 2 }, lock(3)], /no cluster 3/],
    [[lock(1), { type: 'move', hits: ['s500'], to: 1 }], /locked/],
    [[lock(1), { type: 'suppress', hits: ['k0'] }], /locked/],
    [[{ type: 'add_hit', time: 1.01, to: 1 }], /already a hit/],
    [[{ type: 'add_hit', time: 4, to: 1 }], /past the end/],
  ])('refuses %j', (log, reason) => expect(() => replay(...log)).toThrow(reason));

  it('always gives a consistent pack, which undo and redo walk back and forth', () => {
    always((log) => {
      const pack = replay(...log);
      expectConsistent(pack);
      const [undos, redos] = ['undo', 'redo'].map((type) => new Array(pack.edit_count).fill({ type }));
      expect({ ...replay(...log, ...undos), can_redo: false }).toEqual(replay());
      expect(replay(...log, ...undos, ...redos)).toEqual(pack);
    });
  });
});

describe('analysing again', () => {
  function carry(log, next = AGAIN) {
    const { analysis, edits, dropped } = carryOverEdits(ANALYSIS, log, next);
    return { pack: replayEdits(analysis, edits), dropped };
  }

  it('lets edits follow their hits, and reports those whose hits are gone', () => {
    const lost = { type: 'suppress', hits: ['h0'] };
    const { pack, dropped } = carry([
      lost,
      { type: 'select', hit: 's1500' },
      trim(2, 0, 0.1),
      { type: 'relabel', cluster: 3, label: 'tom' },
    ]);
    expect(dropped).toEqual([lost]);
    expect(clusterOf(pack, 3).sample).toMatchObject({ hit: 's1510', length_seconds: 0.1 });
    expect(pack.hits.filter(({ label }) => label === 'tom').map(({ id }) => id)).toEqual(['s2500']);
  });

  it('keeps locked clusters exactly, even if nothing is found any more', () => {
    const essence = (pack) =>
      pack.clusters
        .filter(({ locked }) => locked)
        .map(({ id, label, sample, favorite, hit_count }) => ({
          label,
          sample,
          favorite,
          hit_count,
          hits: members(pack, id).sort(),
        }));
    always((log) => {
      for (const next of [AGAIN, analysisOf([])]) {
        const { pack } = carry(log, next);
        expectConsistent(pack);
        expect(essence(pack)).toEqual(essence(replay(...log)));
      }
    });
  });

  it('changes no hit if the same ones are found', () => {
    const essence = (pack) =>
      pack.hits.map(({ time, label, suppressed, accepted }) => [time, label, suppressed, accepted].join()).sort();
    always((log) => expect(essence(carry(log, ANALYSIS).pack)).toEqual(essence(replay(...log))));
  });
});

describe('review', () => {
  it('queues the least confident first, and leaves out what was dealt with', () => {
    expect(
      reviewQueue(replay())
        .slice(0, 2)
        .map(({ id }) => id),
    ).toEqual(['h0', 's1500']);
    const pack = replay(
      { type: 'suppress', hits: ['h0'] },
      { type: 'accept', hits: ['s1500', 's500'], value: true },
      lock(1),
    );
    expect(reviewQueue(pack).map(({ id }) => id)).toEqual(['s2500', 'h3000']);
  });

  it('suggests edits with their effect', () => {
    expect(suggestEdits(ANALYSIS, []).map(({ title, effect }) => [title, effect.summary])).toEqual([
      ['Suppress 1 faint hit as bleed', 'It suppresses 1 hit.'],
      ['Accept 1 confident hit', 'It accepts 1 hit.'],
      ['Merge snare-2 into snare-1', 'It moves 1 hit, removes snare-2.'],
    ]);
  });

  it('suggests only what can be done and is then done with', () => {
    always((log) => {
      for (const { id, edits } of suggestEdits(ANALYSIS, log).filter(({ id }) => !id.startsWith('move'))) {
        expect(suggestEdits(ANALYSIS, [...log, ...edits]).map((next) => next.id)).not.toContain(id);
      }
    });
  });

  it('explains a hit', () => {
    expect(explainHit(replay(), 'h0').reasons).toEqual([
      'It was classed as hi-hat, 55% sure.',
      'Its timbre is 0 dB from the middle of hihat-1, and 18 dB from snare-2, the nearest other cluster.',
      'It sounds together with: kick.',
    ]);
    expect(explainHit(replay({ type: 'move', hits: ['h0'], to: 1 }), 'h0').reasons[0]).toMatch(/moved here/);
    expect(explainHit(replay(), 'k7')).toBeUndefined();
  });
});
