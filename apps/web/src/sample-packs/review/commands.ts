import type { PackCluster, PackHit } from '#domain';
import type { Review } from './use-review.ts';

export const idsOf = (hits: PackHit[]): string[] => hits.map(({ id }) => id);

// What a button and a key both do. Each acts on the selection, and does nothing without one.

export function toggleAccepted({ hits, editHits }: Review): void {
  if (hits.length > 0) editHits({ type: 'accept', hits: idsOf(hits), value: !hits.every((hit) => hit.accepted) });
}

export function toggleSuppressed({ hits, editHits }: Review): void {
  const type = hits.every((hit) => hit.suppressed) ? 'restore' : 'suppress';
  if (hits.length > 0) editHits({ type, hits: idsOf(hits) });
}

export function keepAsSample({ hit, editSample }: Review): void {
  if (hit) editSample(hit.cluster, { type: 'select', hit: hit.id });
}

export function drawAnother({ cluster, editSample }: Review): void {
  if (cluster) editSample(cluster.id, { type: 'draw', cluster: cluster.id });
}

export function toggleFavorite({ session }: Review, cluster: PackCluster | undefined): void {
  if (cluster) session.apply({ type: 'favorite', cluster: cluster.id, value: !cluster.favorite });
}

export function toggleLocked({ session }: Review, cluster: PackCluster | undefined): void {
  if (cluster) session.apply({ type: 'lock', cluster: cluster.id, value: !cluster.locked });
}
