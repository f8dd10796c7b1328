import { DRUM_LABEL_NAMES, hitsByCluster } from './analysis.ts';
import type { DrumPack, PackHit } from './pack.ts';
import { meanTimbre, TIMBRE_BANDS, TIMBRE_TRAITS, timbreDistance } from './timbre.ts';

/** The hits still to be looked at, the least confident first. */
export function reviewQueue(pack: DrumPack): PackHit[] {
  const locked = new Set(pack.clusters.filter((cluster) => cluster.locked).map(({ id }) => id));
  return pack.hits
    .filter((hit) => !hit.accepted && !hit.suppressed && !hit.placed && !locked.has(hit.cluster))
    .sort((a, b) => a.confidence - b.confidence);
}

/** The mean timbre of each cluster that has one. */
export function clusterTimbres(pack: DrumPack): Map<number, number[]> {
  const timbres = new Map<number, number[]>();
  for (const [id, hits] of hitsByCluster(pack.hits.filter((hit) => !hit.suppressed))) {
    const timbre = meanTimbre(hits);
    if (timbre) timbres.set(id, timbre);
  }
  return timbres;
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
  const gaps = traits.map(({ hit_db, cluster_db }) => hit_db - cluster_db);
  const sizes = gaps.map(Math.abs);
  const index = sizes.indexOf(Math.max(...sizes));
  if (index < 0 || sizes[index]! < NOTABLE_DB) return [];
  const isMore = gaps[index]! > 0;
  if (index >= TIMBRE_BANDS) return [`It ${isMore ? 'rings longer' : 'dies away sooner'} than most of the cluster.`];
  const amount = `${Math.round(sizes[index]!)} dB ${isMore ? 'stronger' : 'weaker'}`;
  return [`It is ${amount} from ${traits[index]!.name} than most of the cluster.`];
}

/** Why a hit is in its cluster. Undefined if the pack has no such hit. */
export function explainHit(pack: DrumPack, hitId: string): HitExplanation | undefined {
  const hit = pack.hits.find(({ id }) => id === hitId);
  if (!hit) return undefined;
  const timbres = hit.added ? new Map<number, number[]>() : clusterTimbres(pack);
  const distances = pack.clusters
    .filter(({ id }) => timbres.has(id))
    .map(({ id, name }) => ({ cluster: id, name, distance_db: toTenths(timbreDistance(hit.timbre, timbres.get(id)!)) }))
    .sort((a, b) => a.distance_db - b.distance_db);
  const traits = (timbres.get(hit.cluster) ?? []).map((level, index) => ({
    name: TIMBRE_TRAITS[index]!,
    hit_db: hit.timbre[index]!,
    cluster_db: toTenths(level),
  }));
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
