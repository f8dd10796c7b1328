import {
  DRUM_LABELS,
  type DrumAnalysis,
  type DrumHit,
  type DrumSettings,
  type DrumStage,
  meanTimbre,
  noteCount,
  type Timbre,
  timbreDistance,
} from '#domain';
import { spread } from '../detection/hit-features.ts';
import type { Pacer } from '../pacing.ts';

/** Sounds whose timbres are this far apart deserve a sample each. Strokes on one drum vary by about half of it. */
const DISTINCT_DB = 4;
/** A sound of its own is heard at least this often, against the rest of its class. */
const LEAST_SHARE = 0.03;
const MAX_TUNED_PER_CLASS = 4;
/** Centres are learned from at most this many hits of a class, so the cost is linear in the rest. */
const MAX_LEARNED = 1500;
const ROUNDS = 8;

/** Hits of one class, never none. */
type Group = readonly DrumHit[];

const centreOf = (group: Group): Timbre => meanTimbre(group)!;
const labelOf = (group: Group): DrumHit['label'] => group[0]!.label;

function nearest(timbre: Timbre, centres: readonly Timbre[]): number {
  const distances = centres.map((centre) => timbreDistance(timbre, centre));
  return distances.indexOf(Math.min(...distances));
}

function gather(hits: Group, choices: number[]): Group[] {
  return [...Map.groupBy(hits, (_, index) => choices[index]!).values()];
}

/** Lloyd's algorithm. */
function settle(hits: Group, start: Timbre[]): Group[] {
  let [centres, groups] = [start, [hits]];
  for (let round = 0; round < ROUNDS; round++) {
    groups = gather(
      hits,
      hits.map(({ timbre }) => nearest(timbre, centres)),
    );
    centres = groups.map(centreOf);
  }
  return groups;
}

/** How much the summed squared distance grows if two groups are made one (Ward's criterion). */
function separation(a: Group, b: Group): number {
  return ((a.length * b.length) / (a.length + b.length)) * timbreDistance(centreOf(a), centreOf(b)) ** 2;
}

interface Split {
  halves: [Group, Group];
  gain: number;
}

/** The best of a few two-way splits, each started from a hit far out. Undefined if all the hits sound the same. */
function bisect(group: Group): Split | undefined {
  const centre = centreOf(group);
  const outward = group
    .map(({ timbre }) => ({ timbre, distance: timbreDistance(timbre, centre) }))
    .sort((a, b) => a.distance - b.distance);
  return [0.6, 0.85, 1]
    .flatMap((share) => {
      const [a, b] = settle(group, [centre, outward[Math.floor(share * (group.length - 1))]!.timbre]);
      return a && b ? [{ halves: [a, b] as Split['halves'], gain: separation(a, b) }] : [];
    })
    .sort((a, b) => b.gain - a.gain)[0];
}

const tunedLimit = (group: Group): number => Math.min(MAX_TUNED_PER_CLASS, noteCount(labelOf(group)));

function isWorthASample({ halves: [a, b] }: Split, groups: Group[]): boolean {
  const ofClass = groups.filter((group) => labelOf(group) === labelOf(a));
  const classSize = ofClass.reduce((sum, group) => sum + group.length, 0);
  return (
    ofClass.length < tunedLimit(a) &&
    Math.min(a.length, b.length) >= Math.max(2, LEAST_SHARE * classSize) &&
    timbreDistance(centreOf(a), centreOf(b)) >= DISTINCT_DB
  );
}

/** Makes the best split, again and again: up to `count` groups, or without one while the halves sound distinct. */
async function divide(start: Group[], count: number | null, pacer: Pacer<DrumStage>): Promise<Group[]> {
  const splits = new Map<Group, Split | undefined>();
  const add = async (group: Group): Promise<void> => {
    splits.set(group, bisect(group));
    await pacer.breathe();
  };
  for (const group of start) await add(group);
  while (splits.size < (count ?? Infinity)) {
    const [best] = [...splits]
      .flatMap(([group, split]) =>
        split && (count !== null || isWorthASample(split, [...splits.keys()])) ? { group, ...split } : [],
      )
      .sort((a, b) => b.gain - a.gain);
    if (!best) break;
    splits.delete(best.group);
    for (const half of best.halves) await add(half);
  }
  return [...splits.keys()];
}

/** One pass in order of time: a hit joins the nearest group, or starts one if it is unlike them all. */
function followLeaders(hits: Group): Group[] {
  const groups: DrumHit[][] = [];
  const centres: Timbre[] = [];
  for (const hit of hits) {
    const index = nearest(hit.timbre, centres);
    const isNew = index < 0 || timbreDistance(hit.timbre, centres[index]!) > 1.5 * DISTINCT_DB;
    if (isNew && groups.length < tunedLimit(hits)) {
      groups.push([hit]);
      centres.push(hit.timbre);
    } else {
      const size = groups[index]!.push(hit);
      centres[index] = centres[index]!.map((level, trait) => level + (hit.timbre[trait]! - level) / size);
    }
  }
  return groups;
}

/** Joins the least separate groups of a class until `count` are left, or one for each class. */
function unite(start: Group[], count: number): Group[] {
  let groups = start;
  while (groups.length > count) {
    const [closest] = groups
      .flatMap((a, index) =>
        groups.slice(0, index).flatMap((b) => (labelOf(a) === labelOf(b) ? { a, b, cost: separation(a, b) } : [])),
      )
      .sort((x, y) => x.cost - y.cost);
    if (!closest) break;
    groups = [...groups.filter((group) => group !== closest.a && group !== closest.b), [...closest.b, ...closest.a]];
  }
  return groups;
}

async function groupQuickly(classes: Group[], count: number | null, pacer: Pacer<DrumStage>): Promise<Group[]> {
  const groups = classes.flatMap(followLeaders);
  if (count === null) return groups;
  return groups.length < count ? divide(groups, count, pacer) : unite(groups, count);
}

async function groupThoroughly(classes: Group[], count: number | null, pacer: Pacer<DrumStage>): Promise<Group[]> {
  const divided = await divide(
    classes.map((hits) => spread(hits, MAX_LEARNED)),
    count,
    pacer,
  );
  const groups: Group[] = [];
  for (const hits of classes) {
    const rough = divided.filter((group) => labelOf(group) === labelOf(hits));
    const centres = settle(rough.flat(), rough.map(centreOf)).map(centreOf);
    groups.push(...gather(hits, await pacer.map(hits, ({ timbre }) => nearest(timbre, centres))));
  }
  return groups;
}

/** The first of a class gets its usual note, so that is the commonest sound. For hi-hats it is the one most closed. */
function rank(group: Group): number {
  return labelOf(group) === 'hihat' ? centreOf(group).at(-1)! : -group.length;
}

/** Sets the cluster of each hit, and returns the clusters. */
export async function clusterHits(
  hits: DrumHit[],
  { mode, cluster_count }: Pick<DrumSettings, 'mode' | 'cluster_count'>,
  pacer: Pacer<DrumStage>,
): Promise<DrumAnalysis['clusters']> {
  const classes = [...Map.groupBy(hits, ({ label }) => label).values()];
  const groups = await (mode === 'quick' ? groupQuickly : groupThoroughly)(classes, cluster_count, pacer);
  return groups
    .map((group) => ({ group, label: labelOf(group), rank: rank(group) }))
    .sort((a, b) => DRUM_LABELS.indexOf(a.label) - DRUM_LABELS.indexOf(b.label) || a.rank - b.rank)
    .map(({ group, label }, index) => {
      for (const hit of group) hit.cluster = index + 1;
      return { id: index + 1, label };
    });
}
