import { StemhouseError } from '../errors.ts';
import { type DrumAnalysis, drumHitId, DRUM_LABEL_NAMES, type DrumLabel, SAME_ONSET_SECONDS } from './analysis.ts';
import { ClusterMembers, type Effort, LIGHT_STEP } from './cluster-members.ts';
import type { ClusterDestination, DrumChange } from './edits.ts';
import type { PackHit } from './pack.ts';

/** Twice what a setting can ask for, and few enough for a MIDI controller to tell variants apart. */
const MAX_EDITED_CLUSTERS = 128;
const ADDED_HIT = { velocity: 100, lengthSeconds: 0.25 };

export interface EditedCluster {
  id: number;
  label: DrumLabel;
  hits: ClusterMembers;
  /** Undefined leaves the choice to the ranking. */
  selected?: PackHit | undefined;
  trim?: { start_offset_seconds: number; length_seconds: number } | undefined;
  useAlternate?: boolean;
  locked?: boolean;
  favorite?: boolean;
}

function refuse(message: string): never {
  throw new StemhouseError('invalid_state', message);
}

const slotOf = (time: number): number => Math.floor(time / SAME_ONSET_SECONDS);

/** Applies changes to a copy of an analysis. A change that it refuses leaves everything as it was. */
export class PackEditor {
  readonly hits = new Map<string, PackHit>();
  readonly clusters = new Map<number, EditedCluster>();
  readonly effort: Effort = { hits: 0 };
  readonly #analysis: DrumAnalysis;
  /** Ids are never used twice, so an edit to a cluster that has gone cannot reach another. */
  #lastClusterId = 0;
  #newestHitId = '';
  /** The hits of each stretch of one onset's length. Built for the first hit that is added. */
  #slots: Map<number, PackHit[]> | undefined;
  /** For each id that an added hit would have liked, the last one given in its place. */
  readonly #lastIds = new Map<string, string>();

  constructor(analysis: DrumAnalysis) {
    this.#analysis = analysis;
    for (const { id, label } of analysis.clusters) {
      this.clusters.set(id, { id, label, hits: new ClusterMembers(this.effort) });
      this.#lastClusterId = Math.max(this.#lastClusterId, id);
    }
    for (const found of analysis.hits) {
      const marks = { accepted: false, suppressed: false, added: found.timbre.length === 0, placed: false };
      // V8 is many times slower to copy an object that was itself made by spreading and adding.
      const hit = Object.assign({}, found, marks);
      this.hits.set(hit.id, hit);
      this.cluster(hit.cluster).hits.add([hit]);
    }
  }

  /** The hit that was added last. */
  get newestHitId(): string {
    return this.#newestHitId;
  }

  /** An editor in the same state, to try changes on without replaying the log. */
  copy(): PackEditor {
    const copy = new PackEditor({ ...this.#analysis, hits: [], clusters: [] });
    copy.#lastClusterId = this.#lastClusterId;
    for (const hit of this.hits.values()) copy.hits.set(hit.id, { ...hit });
    const twinOf = ({ id }: PackHit): PackHit => copy.#hit(id);
    for (const { hits, selected, ...marks } of this.clusters.values()) {
      const twins = { hits: hits.copy(copy.effort, twinOf), selected: selected && twinOf(selected) };
      copy.clusters.set(marks.id, { ...marks, ...twins });
    }
    return copy;
  }

  cluster(id: number): EditedCluster {
    return this.clusters.get(id) ?? refuse(`The pack has no cluster ${id}.`);
  }

  apply(change: DrumChange): void {
    switch (change.type) {
      case 'select': {
        const hit = this.#hit(change.hit);
        if (hit.suppressed) refuse('A suppressed hit cannot be a sample. Restore it first.');
        Object.assign(this.#unlocked(hit.cluster), { selected: hit, trim: undefined });
        return;
      }
      case 'draw': {
        const cluster = this.#unlocked(change.cluster);
        const { candidates } = cluster.hits;
        if (candidates.length < 2) refuse('The cluster has no other candidate.');
        const next = ((cluster.selected ? candidates.indexOf(cluster.selected) : 0) + 1) % candidates.length;
        Object.assign(cluster, { selected: candidates[next], trim: undefined });
        return;
      }
      case 'trim': {
        const cluster = this.#unlocked(change.cluster);
        const selected = cluster.selected ?? cluster.hits.candidates[0] ?? refuse('The cluster has no sample to trim.');
        const start = selected.time + change.start_offset_seconds;
        if (start >= this.#analysis.duration_seconds || start + change.length_seconds <= 0) {
          refuse('The sample would lie outside the recording.');
        }
        Object.assign(cluster, { selected, trim: change });
        return;
      }
      case 'use_alternate':
        this.#unlocked(change.cluster).useAlternate = change.value;
        return;
      case 'move':
        this.#move(this.#unlockedHits(change.hits), this.#destination(change.to));
        return;
      case 'merge':
        if (change.cluster === change.into) refuse('A cluster cannot be merged into itself.');
        this.#move([...this.#unlocked(change.cluster).hits], this.#unlocked(change.into));
        return;
      case 'relabel': {
        const cluster = this.#unlocked(change.cluster);
        this.effort.hits += cluster.hits.size * LIGHT_STEP;
        cluster.label = change.label;
        for (const hit of cluster.hits) hit.label = change.label;
        return;
      }
      case 'lock':
        this.cluster(change.cluster).locked = change.value;
        return;
      case 'favorite':
        this.cluster(change.cluster).favorite = change.value;
        return;
      case 'accept':
        for (const hit of change.hits.map((id) => this.#hit(id))) hit.accepted = change.value;
        return;
      case 'suppress':
      case 'restore':
        for (const hit of this.#unlockedHits(change.hits)) {
          this.cluster(hit.cluster).hits.setSuppressed(hit, change.type === 'suppress');
          if (hit.suppressed) this.#deselect(hit);
        }
        return;
      case 'add_hit':
        this.#add(change);
    }
  }

  #hit(id: string): PackHit {
    return this.hits.get(id) ?? refuse(`The pack has no hit ${JSON.stringify(id)}.`);
  }

  #unlocked(id: number): EditedCluster {
    const cluster = this.cluster(id);
    return cluster.locked ? refuse('The cluster is locked. Unlock it first.') : cluster;
  }

  #unlockedHits(ids: string[]): PackHit[] {
    const hits = ids.map((id) => this.#hit(id));
    for (const hit of hits) this.#unlocked(hit.cluster);
    return hits;
  }

  #destination(to: ClusterDestination): EditedCluster {
    if (typeof to === 'number') return this.#unlocked(to);
    if (this.clusters.size >= MAX_EDITED_CLUSTERS) refuse(`A pack has at most ${MAX_EDITED_CLUSTERS} clusters.`);
    const cluster = { id: ++this.#lastClusterId, label: to.new, hits: new ClusterMembers(this.effort) };
    this.clusters.set(cluster.id, cluster);
    return cluster;
  }

  #deselect(hit: PackHit): void {
    const cluster = this.cluster(hit.cluster);
    if (cluster.selected === hit) Object.assign(cluster, { selected: undefined, trim: undefined });
  }

  #move(hits: PackHit[], to: EditedCluster): void {
    const arrivals: PackHit[] = [];
    for (const hit of hits) {
      if (hit.cluster === to.id) continue;
      this.#deselect(hit);
      const from = this.cluster(hit.cluster);
      from.hits.delete(hit);
      if (from.hits.size === 0) this.clusters.delete(from.id);
      arrivals.push(Object.assign(hit, { cluster: to.id, label: to.label, placed: true }));
    }
    to.hits.add(arrivals);
    this.effort.hits += arrivals.length / 2;
  }

  #add(change: Extract<DrumChange, { type: 'add_hit' }>): void {
    const { time, to } = change;
    const remainingSeconds = this.#analysis.duration_seconds - time;
    if (remainingSeconds <= 0) refuse('That time is past the end of the recording.');
    const label = typeof to === 'number' ? this.cluster(to).label : to.new;
    this.#assertNotStruck(time, label);
    const cluster = this.#destination(to);
    const lengthSeconds = cluster.hits.median('length_seconds') ?? ADDED_HIT.lengthSeconds;
    const id = this.#freeId(drumHitId(time, label));
    const hit: PackHit = {
      ...{ id, time, label, cluster: cluster.id, confidence: 1, timbre: [], cleanliness: 0 },
      velocity: change.velocity ?? cluster.hits.median('velocity') ?? ADDED_HIT.velocity,
      length_seconds: Math.min(lengthSeconds, remainingSeconds),
      ...{ accepted: true, suppressed: false, added: true, placed: true },
    };
    this.#slot(slotOf(time)).push(hit);
    this.hits.set(id, hit);
    cluster.hits.add([hit]);
    this.#newestHitId = id;
  }

  #assertNotStruck(time: number, label: DrumLabel): void {
    // Two slots to either side, because the division that finds a slot is rounded.
    for (let slot = slotOf(time) - 2; slot <= slotOf(time) + 2; slot++) {
      for (const hit of this.#slot(slot)) {
        if (hit.label !== label || Math.abs(hit.time - time) >= SAME_ONSET_SECONDS) continue;
        const advice = hit.suppressed ? ' It is suppressed, and can be restored.' : '';
        refuse(`There is already a hit of the class ${DRUM_LABEL_NAMES[label]} at that time.${advice}`);
      }
    }
  }

  #slot(slot: number): PackHit[] {
    this.#slots ??= Map.groupBy(this.hits.values(), (hit) => slotOf(hit.time));
    const hits = this.#slots.get(slot) ?? [];
    this.#slots.set(slot, hits);
    return hits;
  }

  /** The hit that first had an id may have been moved to another class. */
  #freeId(wanted: string): string {
    let id = this.#lastIds.get(wanted) ?? wanted;
    while (this.hits.has(id)) id += '+';
    this.#lastIds.set(wanted, id);
    return id;
  }
}
