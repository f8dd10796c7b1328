import { StemhouseError } from '../errors.ts';
import { compareHits, type DrumAnalysis, type DrumHit, drumHitSchema, SAME_ONSET_SECONDS } from './analysis.ts';
import { type ClusterDestination, type DrumChange, type DrumEdit, resolveUndo } from './edits.ts';
import { type EditedCluster, PackEditor } from './pack-editor.ts';

export interface CarriedOver {
  /** The new analysis, with the locked clusters put into it. It replaces the old one. */
  analysis: DrumAnalysis;
  /** It replaces the old log. */
  edits: DrumChange[];
  /** Edits of the old log whose hits or clusters are no longer there. */
  dropped: DrumChange[];
}

/** For each old hit, the new one of the same class at the same onset. Both lists are in order of time. */
function matchHits(previous: readonly DrumHit[], next: readonly DrumHit[]): Map<string, string> {
  const matches = new Map<string, string>();
  let first = 0;
  for (const { id, time, label } of previous) {
    while ((next[first]?.time ?? Infinity) <= time - SAME_ONSET_SECONDS) first++;
    for (let index = first; (next[index]?.time ?? Infinity) < time + SAME_ONSET_SECONDS; index++) {
      const found = next[index];
      if (found?.label === label && matches.get(id) !== id) matches.set(id, found.id);
    }
  }
  return matches;
}

/** Puts locked clusters into an analysis as they stand, in place of whatever it found at their hits. */
function transplant(
  locked: EditedCluster[],
  previous: DrumAnalysis,
  next: DrumAnalysis,
  firstId: number,
): DrumAnalysis {
  const kept = locked
    .flatMap(({ hits }, index) => [...hits].map((hit) => ({ ...drumHitSchema.parse(hit), cluster: firstId + index })))
    .sort(compareHits);
  const keptIds = new Set(kept.map(({ id }) => id));
  // A hit may have been relabelled, so it is looked for under both its classes.
  const asFound = previous.hits.filter(({ id }) => keptIds.has(id));
  const replaced = new Set([
    ...keptIds,
    ...matchHits(asFound, next.hits).values(),
    ...matchHits(kept, next.hits).values(),
  ]);

  const others = next.hits.filter(({ id }) => !replaced.has(id));
  const inUse = new Set(others.map(({ cluster }) => cluster));
  const hits = [...others, ...kept].sort(compareHits);
  const clusters = [
    ...next.clusters.filter(({ id }) => inUse.has(id)),
    ...locked.map(({ label }, index) => ({ id: firstId + index, label })),
  ];
  return { ...next, hits, clusters, empty_reason: hits.length > 0 ? null : next.empty_reason };
}

/** The edits that give a transplanted cluster its sample and marks back. */
function restate(cluster: EditedCluster, id: number): DrumChange[] {
  const edits: DrumChange[] = [];
  const suppressed = [...cluster.hits].filter((hit) => hit.suppressed).map((hit) => hit.id);
  const accepted = [...cluster.hits].filter((hit) => hit.accepted).map((hit) => hit.id);
  const selected = cluster.selected ?? cluster.hits.candidates[0];
  if (suppressed.length > 0) edits.push({ type: 'suppress', hits: suppressed });
  if (accepted.length > 0) edits.push({ type: 'accept', hits: accepted, value: true });
  if (selected) edits.push({ type: 'select', hit: selected.id });
  if (cluster.trim) edits.push({ ...cluster.trim, type: 'trim', cluster: id });
  if (cluster.useAlternate) edits.push({ type: 'use_alternate', cluster: id, value: true });
  if (cluster.favorite) edits.push({ type: 'favorite', cluster: id, value: true });
  return [...edits, { type: 'lock', cluster: id, value: true }];
}

const NEED_THEIR_CLUSTER: DrumChange['type'][] = ['relabel', 'favorite', 'use_alternate'];

/** Rewrites the changes of one pack for another, while both are replayed in step. */
class Translator {
  readonly edits: DrumChange[] = [];
  readonly #old: PackEditor;
  readonly #new: PackEditor;
  readonly #lockedHits: Set<string>;
  readonly #matches: Map<string, string>;

  constructor(previous: DrumAnalysis, next: DrumAnalysis, lockedHits: Set<string>) {
    const isFree = ({ id }: DrumHit): boolean => !lockedHits.has(id);
    this.#old = new PackEditor(previous);
    this.#new = new PackEditor(next);
    this.#lockedHits = lockedHits;
    this.#matches = matchHits(previous.hits.filter(isFree), next.hits.filter(isFree));
  }

  /** False if the change is lost. One that is only about locked hits is not: they already show it. */
  carry(change: DrumChange): boolean {
    const subjects = this.#subjects(change);
    const target = 'to' in change ? change.to : 'into' in change ? change.into : undefined;
    const to = target === undefined ? undefined : this.#destination(target);
    const cluster =
      NEED_THEIR_CLUSTER.includes(change.type) && 'cluster' in change ? this.#cluster(change.cluster) : undefined;
    this.#old.apply(change);
    if (change.type === 'add_hit') subjects.push(this.#old.newestHitId);
    if (change.type === 'lock' || subjects.every((id) => this.#lockedHits.has(id))) return true;

    const hits = subjects.flatMap((id) => this.#matches.get(id) ?? []);
    switch (change.type) {
      case 'add_hit':
        if (to === undefined || !this.#make({ ...change, to })) return false;
        this.#matches.set(this.#old.newestHitId, this.#new.newestHitId);
        return true;
      case 'select':
        return hits.some((hit) => this.#make({ type: 'select', hit }));
      case 'draw':
        return this.#selectAsBefore(change.cluster) !== undefined;
      case 'trim': {
        const holder = this.#selectAsBefore(change.cluster);
        return holder !== undefined && this.#make({ ...change, cluster: holder });
      }
      case 'move':
      case 'merge':
        return hits.length > 0 && to !== undefined && this.#make({ type: 'move', hits, to });
      case 'relabel': {
        // The new cluster may hold other hits too, which were not meant.
        const isSame = cluster !== undefined && this.#holdsOnly(cluster, hits);
        if (isSame) return this.#make({ ...change, cluster });
        return hits.length > 0 && this.#make({ type: 'move', hits, to: { new: change.label } });
      }
      case 'favorite':
      case 'use_alternate':
        return cluster !== undefined && this.#make({ ...change, cluster });
      default:
        return hits.length > 0 && this.#make({ ...change, hits });
    }
  }

  #subjects(change: DrumChange): string[] {
    if ('hits' in change) return [...change.hits];
    if ('hit' in change) return [change.hit];
    if (!('cluster' in change)) return [];
    const { hits } = this.#old.cluster(change.cluster);
    if (change.type === 'merge' || change.type === 'relabel') return [...hits].map(({ id }) => id);
    // Of the other changes to a cluster, it only matters whether any of its hits is free.
    for (const { id } of hits) if (!this.#lockedHits.has(id)) return [id];
    return [];
  }

  #holdsOnly(cluster: number, hits: string[]): boolean {
    const held = this.#new.cluster(cluster).hits;
    return held.size === hits.length && hits.every((id) => this.#new.hits.get(id)?.cluster === cluster);
  }

  /** The new cluster that holds most of an old one's hits. */
  #cluster(oldId: number): number | undefined {
    const votes = new Map<number, number>();
    for (const { id } of this.#old.cluster(oldId).hits) {
      const holder = this.#new.hits.get(this.#matches.get(id) ?? '')?.cluster;
      if (holder !== undefined) votes.set(holder, (votes.get(holder) ?? 0) + 1);
    }
    return [...votes].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
  }

  #destination(to: ClusterDestination): ClusterDestination {
    return typeof to === 'number' ? (this.#cluster(to) ?? { new: this.#old.cluster(to).label }) : to;
  }

  /** Selects the hit that an old cluster has selected, and gives the cluster that it is now in. */
  #selectAsBefore(oldId: number): number | undefined {
    const hit = this.#new.hits.get(this.#matches.get(this.#old.cluster(oldId).selected?.id ?? '') ?? '');
    if (!hit) return undefined;
    const isSelected = this.#new.cluster(hit.cluster).selected === hit;
    return isSelected || this.#make({ type: 'select', hit: hit.id }) ? hit.cluster : undefined;
  }

  #make(change: DrumChange): boolean {
    try {
      this.#new.apply(change);
    } catch (error) {
      if (error instanceof StemhouseError) return false;
      throw error;
    }
    this.edits.push(change);
    return true;
  }
}

/**
 * Keeps a review when the same audio is analysed again. Locked clusters come through exactly. Every other edit follows
 * its hits, found again by time and class, and is dropped if they are gone. What was undone is forgotten.
 */
export function carryOverEdits(previous: DrumAnalysis, log: readonly DrumEdit[], next: DrumAnalysis): CarriedOver {
  const { standing } = resolveUndo(log);
  const reviewed = new PackEditor(previous);
  for (const change of standing) reviewed.apply(change);
  const locked = [...reviewed.clusters.values()].filter((cluster) => cluster.locked);

  const firstId = 1 + Math.max(0, ...next.clusters.map(({ id }) => id));
  const analysis = transplant(locked, previous, next, firstId);
  const lockedHits = new Set(locked.flatMap(({ hits }) => [...hits].map(({ id }) => id)));
  const translator = new Translator(previous, analysis, lockedHits);
  const dropped = standing.filter((change) => !translator.carry(change));
  const restated = locked.flatMap((cluster, index) => restate(cluster, firstId + index));
  return { analysis, edits: [...restated, ...translator.edits], dropped };
}
