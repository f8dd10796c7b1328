import type { PackHit } from './pack.ts';
import { rankCandidates } from './timbre.ts';

type Measure = 'length_seconds' | 'velocity';

/** What a replay has cost so far, in hits ranked. Lighter steps count for a part of one. */
export interface Effort {
  hits: number;
}

export const LIGHT_STEP = 0.1;

function insertInOrder(values: number[], value: number): void {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((values[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  values.splice(low, 0, value);
}

/** A cluster's hits. What is worked out from all of them is kept until they change, since a log asks again and again. */
export class ClusterMembers implements Iterable<PackHit> {
  readonly #hits = new Set<PackHit>();
  readonly #effort: Effort;
  readonly #sorted = new Map<Measure, number[]>();
  #candidates: PackHit[] | undefined;

  constructor(effort: Effort) {
    this.#effort = effort;
  }

  get size(): number {
    return this.#hits.size;
  }

  /** The hits that could be the sample, the best first. */
  get candidates(): readonly PackHit[] {
    if (!this.#candidates) {
      this.#effort.hits += this.size;
      this.#candidates = rankCandidates([...this].filter((hit) => !hit.suppressed).sort((a, b) => a.time - b.time));
    }
    return this.#candidates;
  }

  [Symbol.iterator](): Iterator<PackHit> {
    return this.#hits.values();
  }

  median(measure: Measure): number | undefined {
    let values = this.#sorted.get(measure);
    if (!values) {
      this.#effort.hits += this.size / 2;
      values = [...this].map((hit) => hit[measure]).sort((a, b) => a - b);
      this.#sorted.set(measure, values);
    }
    return values[values.length >> 1];
  }

  add(hits: readonly PackHit[]): void {
    for (const hit of hits) this.#hits.add(hit);
    this.#candidates = undefined;
    const [only] = hits;
    if (hits.length > 1) this.#sorted.clear();
    else if (only) for (const [measure, values] of this.#sorted) insertInOrder(values, only[measure]);
  }

  delete(hit: PackHit): void {
    this.#hits.delete(hit);
    this.#candidates = undefined;
    if (this.#sorted.size > 0) this.#sorted.clear();
  }

  setSuppressed(hit: PackHit, suppressed: boolean): void {
    if (hit.suppressed !== suppressed) this.#candidates = undefined;
    hit.suppressed = suppressed;
  }

  /** The same members in another editor, whose hits `twinOf` finds. */
  copy(effort: Effort, twinOf: (hit: PackHit) => PackHit): ClusterMembers {
    const copy = new ClusterMembers(effort);
    copy.add([...this].map(twinOf));
    copy.#candidates = this.#candidates?.map(twinOf);
    return copy;
  }
}
