// The shapes of a pack's JSON columns, which API and worker share.
import type { DrumAnalysis, DrumEdit, DrumLabel, DrumPack } from '#domain';
import type { Database } from '../database/database.ts';

export type StoredPackTrack = {
  objectKey: string;
  sizeBytes: number;
  channels: number;
  sampleFormat: 's16' | 's24' | 's32' | 'f32';
  /** Where the samples start in the WAV file. */
  dataOffsetBytes: number;
};

export type PackAudio = {
  sampleRate: number;
  frames: number;
  drums: StoredPackTrack;
  /** Null if the drums were not separated from a song, or the song had expired. */
  song: StoredPackTrack | null;
  /** The level of the drums in their own file, against their level in the song's. */
  stemGain: number;
  peaks: { objectKey: string; sizeBytes: number; framesPerPair: number; fullScale: number };
};

export type PackSummary = {
  hit_count: number;
  sample_count: number;
  bpm: number | null;
  empty_reason: string | null;
  warnings: string[];
};

export type PackPreview = {
  heard_seconds: number;
  sample_count: number;
  hits: { time: number; label: DrumLabel; velocity: number }[];
};

export type ExportedFile = { name: string; role: string; cluster: number | null; objectKey: string; sizeBytes: number };

export interface PackLog {
  revision: number;
  analysis: DrumAnalysis;
  edits: DrumEdit[];
}

export function summarizePack({ hits, clusters, bpm, empty_reason, warnings }: DrumPack): PackSummary {
  return {
    hit_count: hits.filter(({ suppressed }) => !suppressed).length,
    sample_count: clusters.filter(({ sample }) => sample).length,
    bpm,
    empty_reason,
    warnings,
  };
}

/** One statement, so that the analysis, its log and the revision always belong together. Undefined before the first analysis. */
export async function readPackLog(database: Database, packId: string): Promise<PackLog | undefined> {
  const [log] = await database.read<PackLog>`
    SELECT pack.revision, analysis.result AS analysis,
           to_jsonb(ARRAY(SELECT entry FROM pack_edits WHERE pack_id = pack.id ORDER BY revision)) AS edits
    FROM sample_packs pack JOIN pack_analyses analysis ON analysis.pack_id = pack.id
    WHERE pack.id = ${packId}::uuid`;
  return log;
}
