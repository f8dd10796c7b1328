import { DRUM_LABEL_NAMES, hitsByCluster } from './analysis.ts';
import type { DrumPack, PackCluster, PackHit } from './pack.ts';
import { meanTimbre, TIMBRE_BANDS, TIMBRE_TRAITS, timbreDistance } from './timbre.ts';

/** The hits still to be looked at, the least confident first. */
export function reviewQueue(pack: DrumPack): PackHit[] {
  const locked = new Set(pack.clusters.filter((cluster) => cluster.locked).map(({ id }) => id));
  return pack.hits
    .filter((hit) => !hit.accepted && !hit.suppressed && !hit.placed && !locked.has(hit.cluster))
    .sort((a, b) => a.confidence - b.confidence);
}

export type ClusterWithTimbre = PackCluster & { timbre: number[] };

/** The clusters that have a mean timbre, which those of added or suppressed hits alone do not. */
export function clustersWithTimbres(pack: DrumPack): ClusterWithTimbre[] {
  const members = hitsByCluster(pack.hits.filter((hit) => !hit.suppressed));
  return pack.clusters.flatMap((cluster) => {
    const timbre = meanTimbre(members.get(cluster.id) ?? []);
    return timbre ? { ...cluster, timbre } : [];
  });
}

export interface HitExplanation {
  /** Plain sentences, the main reason first. */
  reasons: string[];
  /** How far its timbre is from the middle of each cluster, the nearest first. */
  distances: { cluster: number; name: string; distance_db: number }[];
  /** Its timbre beside its cluster's, for a chart. */
  traits: { name: string; hit_db: number; cluster_db: number }[];
  /** The other hits at the same time. */
  sounds_with: string[];
}

/** A smaller difference in one trait is not worth a sentence. */
const NOTABLE_DB = 4;

const toTenths = (value: number): number => Math.round(value * 10) / 10;

function describeDifference(traits: HitExplanation['traits']): string[] {
  const [widest] = traits
    .map(({ name, hit_db, cluster_db }, index) => ({ name, gap: hit_db - cluster_db, isDecay: index >= TIMBRE_BANDS }))
    .sort((a, b) => Math.abs(b.gap) - Math.abs(a.gap));
  if (!widest || Math.abs(widest.gap) < NOTABLE_DB) return [];
  const { name, gap, isDecay } = widest;
  if (isDecay) return [`It ${gap > 0 ? 'rings longer' : 'dies away sooner'} than most of the cluster.`];
  return [
    `It is ${Math.round(Math.abs(gap))} dB ${gap > 0 ? 'stronger' : 'weaker'} from ${name} than most of the cluster.`,
  ];
}

/** Why a hit is in its cluster. Undefined if the pack has no such hit. */
export function explainHit(pack: DrumPack, hitId: string): HitExplanation | undefined {
  const hit = pack.hits.find(({ id }) => id === hitId);
  if (!hit) return undefined;
  const clusters = hit.added ? [] : clustersWithTimbres(pack);
  const distances = clusters
    .map(({ id, name, timbre }) => ({ cluster: id, name, distance_db: toTenths(timbreDistance(hit.timbre, timbre)) }))
    .sort((a, b) => a.distance_db - b.distance_db);
  const middle = clusters.find(({ id }) => id === hit.cluster)?.timbre;
  const traits = middle
    ? TIMBRE_TRAITS.map((name, index) => ({
        name,
        hit_db: hit.timbre[index] ?? 0,
        cluster_db: toTenths(middle[index] ?? 0),
      }))
    : [];
  const companions = pack.hits.filter((other) => other !== hit && other.time === hit.time && !other.suppressed);

  const reasons: string[] = [];
  if (hit.added) reasons.push('It was added in review.');
  else if (hit.placed) reasons.push('It was moved here in review.');
  else if (hit.id[0] !== hit.label[0]) reasons.push('Its cluster was relabelled in review.');
  else reasons.push(`It was classed as ${DRUM_LABEL_NAMES[hit.label]}, ${Math.round(hit.confidence * 100)}% sure.`);

  const own = distances.find(({ cluster }) => cluster === hit.cluster);
  const rival = distances.find(({ cluster }) => cluster !== hit.cluster);
  if (own) {
    const comparison = rival ? `, and ${rival.distance_db} dB from ${rival.name}, the nearest other cluster` : '';
    reasons.push(`Its timbre is ${own.distance_db} dB from the middle of ${own.name}${comparison}.`);
  }
  reasons.push(...describeDifference(traits));
  if (companions.length > 0) {
    reasons.push(`It sounds together with: ${companions.map(({ label }) => DRUM_LABEL_NAMES[label]).join(', ')}.`);
  }
  return { reasons, distances, traits, sounds_with: companions.map(({ id }) => id) };
}
