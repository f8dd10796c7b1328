import { DRUM_LABELS, type DrumPack, type DrumSample, type PackCluster, type PackHit } from '#domain';

/** A cluster with hits that are not suppressed. */
export type PlayedCluster = PackCluster & { sample: DrumSample };

export const PACK_FILES = {
  manifest: 'manifest.json',
  midi: 'drums.mid',
  sfz: 'kit.sfz',
  rebuild: 'rebuild.wav',
  rebuild_in_song: 'rebuild-in-song.wav',
  zip: 'pack.zip',
} as const;

export const CLIP_FOLDERS = ['samples', 'alternates', 'hits'] as const;
/** What a pack may have put in those folders, and may therefore replace. */
export const CLIP_NAME = new RegExp(`^(\\d+-)?(${DRUM_LABELS.join('|')})-\\d+\\.wav$`);

export const samplePath = ({ name }: PackCluster): string => `samples/${name}.wav`;
export const alternatePath = ({ name }: PackCluster): string => `alternates/${name}.wav`;
/** The file that the kit and the rebuilds play. */
export const playedPath = (cluster: PlayedCluster): string =>
  (cluster.sample.use_alternate ? alternatePath : samplePath)(cluster);

export function playedClusters(pack: DrumPack): PlayedCluster[] {
  return pack.clusters.filter((cluster): cluster is PlayedCluster => cluster.sample !== null);
}

export function hasAlternate(pack: DrumPack, cluster: PlayedCluster): boolean {
  return pack.settings.alternates || cluster.sample.use_alternate;
}

/** The hits that are not suppressed, each with its cluster and its file, numbered so as to sort by time. */
export function playedHits(pack: DrumPack): { hit: PackHit; cluster: PlayedCluster; path: string }[] {
  const clusters = new Map(playedClusters(pack).map((cluster) => [cluster.id, cluster]));
  const hits = pack.hits.filter((hit) => !hit.suppressed);
  const digits = Math.max(4, String(hits.length).length);
  return hits.map((hit, index) => {
    const cluster = clusters.get(hit.cluster)!;
    return { hit, cluster, path: `hits/${String(index + 1).padStart(digits, '0')}-${cluster.name}.wav` };
  });
}
