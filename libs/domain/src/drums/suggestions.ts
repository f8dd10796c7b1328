import { type DrumAnalysis, hitsByCluster } from './analysis.ts';
import type { DrumChange, DrumEdit } from './edits.ts';
import type { DrumPack, PackHit } from './pack.ts';
import { packOf, replay } from './replay.ts';
import { clustersWithTimbres, type ClusterWithTimbre, reviewQueue } from './review.ts';
import { timbreDistance } from './timbre.ts';

/** Everything that differs between two packs. Clusters go by the names they had before. */
export interface EditEffect {
  moved_hits: string[];
  relabeled_hits: string[];
  suppressed_hits: string[];
  accepted_hits: string[];
  removed_clusters: string[];
  /** Clusters whose sample becomes another hit. */
  changed_samples: { name: string; hit: string | null }[];
  /** Clusters that move up to another name and note. */
  renamed_clusters: { name: string; to: string; note: number }[];
  /** All of that in a sentence. */
  summary: string;
}

export interface DrumSuggestion {
  /** The same for as long as the suggestion stands. */
  id: string;
  title: string;
  reason: string;
  /** Append these to the log to follow it. */
  edits: DrumChange[];
  effect: EditEffect;
}

type Proposal = Omit<DrumSuggestion, 'effect'>;

const MAX_SUGGESTIONS = 8;
/** Clusters of a class that are closer than this are hard to tell apart by ear. */
const ALIKE_DB = 3;
/** A hit is misplaced if another cluster is this much nearer than its own. */
const MISPLACED_RATIO = 0.6;
/** 24 dB below the hardest hit of the class. */
const FAINT_VELOCITY = 32;
const DOUBTFUL = 0.65;
const SURE = 0.9;

const count = (items: readonly unknown[], noun: string): string =>
  `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
const idsOf = (hits: PackHit[]): string[] => hits.map(({ id }) => id);

export function effectBetween(before: DrumPack, after: DrumPack): EditEffect {
  const oldHits = new Map(before.hits.map((hit) => [hit.id, hit]));
  const olds = after.hits.map(({ id }) => oldHits.get(id));
  const changed = (field: keyof PackHit): string[] =>
    idsOf(after.hits.filter((hit, at) => olds[at] && olds[at][field] !== hit[field]));
  const pairs = before.clusters.map((old) => ({ old, now: after.clusters.find(({ id }) => id === old.id) }));
  const effect = {
    moved_hits: changed('cluster'),
    relabeled_hits: changed('label'),
    suppressed_hits: changed('suppressed'),
    accepted_hits: changed('accepted'),
    removed_clusters: pairs.filter(({ now }) => !now).map(({ old }) => old.name),
    changed_samples: pairs.flatMap(({ old, now }) =>
      now && now.sample?.hit !== old.sample?.hit ? { name: old.name, hit: now.sample?.hit ?? null } : [],
    ),
    renamed_clusters: pairs.flatMap(({ old, now }) =>
      now && now.name !== old.name ? { name: old.name, to: now.name, note: now.note } : [],
    ),
  };
  const hitChanges = [
    ['moves', effect.moved_hits],
    ['relabels', effect.relabeled_hits],
    ['suppresses', effect.suppressed_hits],
    ['accepts', effect.accepted_hits],
  ] as const;
  const parts = [
    ...hitChanges.flatMap(([verb, hits]) => (hits.length > 0 ? `${verb} ${count(hits, 'hit')}` : [])),
    ...effect.removed_clusters.map((name) => `removes ${name}`),
    ...effect.changed_samples.map(({ name, hit }) => `gives ${name} ${hit ? 'another' : 'no'} sample`),
    ...effect.renamed_clusters.map(({ name, to }) => `renames ${name} to ${to}`),
  ];
  return { ...effect, summary: `It ${parts.join(', ') || 'changes nothing'}.` };
}

function* proposeMerges(open: ClusterWithTimbre[]): Generator<Proposal> {
  for (const [index, later] of open.entries()) {
    for (const earlier of open.slice(0, index).filter(({ label }) => label === later.label)) {
      const distance = timbreDistance(later.timbre, earlier.timbre);
      if (distance >= ALIKE_DB) continue;
      yield {
        id: `merge-${later.id}-${earlier.id}`,
        title: `Merge ${later.name} into ${earlier.name}`,
        reason: `Their timbres are only ${distance.toFixed(1)} dB apart.`,
        edits: [{ type: 'merge', cluster: later.id, into: earlier.id }],
      };
    }
  }
}

function* proposeMoves(pack: DrumPack, queue: PackHit[], open: ClusterWithTimbre[]): Generator<Proposal> {
  const struck = new Set(pack.hits.map(({ time, label }) => `${time} ${label}`));
  const misplaced = queue.flatMap((hit) => {
    // Only a hit whose label is in doubt may change class, and then not to one that is already struck with it.
    const options = open
      .filter(({ label }) => label === hit.label || (hit.confidence < DOUBTFUL && !struck.has(`${hit.time} ${label}`)))
      .map(({ id, timbre }) => ({ id, distance: timbreDistance(hit.timbre, timbre) }))
      .sort((a, b) => a.distance - b.distance);
    const [nearest, own] = [options[0], options.find(({ id }) => id === hit.cluster)];
    return nearest && own && nearest.distance < MISPLACED_RATIO * own.distance ? { ...hit, cluster: nearest.id } : [];
  });
  const arrivals = hitsByCluster(misplaced);
  for (const { id, name } of open) {
    const hits = arrivals.get(id);
    if (!hits) continue;
    yield {
      id: `move-${id}`,
      title: `Move ${count(hits, 'hit')} to ${name}`,
      reason: `${name} is a much closer match in timbre.`,
      edits: [{ type: 'move', hits: idsOf(hits), to: id }],
    };
  }
}

function* propose(pack: DrumPack): Generator<Proposal> {
  const open = clustersWithTimbres(pack).filter(({ locked }) => !locked);
  const queue = reviewQueue(pack).filter((hit) => !hit.added);

  const faint = queue.filter((hit) => hit.velocity < FAINT_VELOCITY && hit.confidence < DOUBTFUL);
  if (faint.length > 0) {
    yield {
      id: 'suppress-faint',
      title: `Suppress ${count(faint, 'faint hit')} as bleed`,
      reason: 'Far softer than the rest of the class, and of doubtful label.',
      edits: [{ type: 'suppress', hits: idsOf(faint) }],
    };
  }
  const sure = queue.filter((hit) => hit.confidence >= SURE);
  if (sure.length > 0) {
    yield {
      id: 'accept-sure',
      title: `Accept ${count(sure, 'confident hit')}`,
      reason: `At least ${SURE * 100}% sure, so the queue keeps only what needs an ear.`,
      edits: [{ type: 'accept', hits: idsOf(sure), value: true }],
    };
  }
  yield* proposeMerges(open);
  yield* proposeMoves(pack, queue, open);
}

/** A pack, and edits worth making next. Each one's effect is found by making it on a copy, so it is exactly what will happen. */
export function replayAndSuggest(
  analysis: DrumAnalysis,
  log: readonly DrumEdit[],
): { pack: DrumPack; suggestions: DrumSuggestion[] } {
  const { editor, pack } = replay(analysis, log);
  const suggestions: DrumSuggestion[] = [];
  for (const proposal of propose(pack)) {
    const trial = editor.copy();
    for (const change of proposal.edits) trial.apply(change);
    const after = packOf(analysis, trial, { edit_count: pack.edit_count + proposal.edits.length, can_redo: false });
    if (suggestions.push({ ...proposal, effect: effectBetween(pack, after) }) === MAX_SUGGESTIONS) break;
  }
  return { pack, suggestions };
}

export function suggestEdits(analysis: DrumAnalysis, log: readonly DrumEdit[]): DrumSuggestion[] {
  return replayAndSuggest(analysis, log).suggestions;
}
