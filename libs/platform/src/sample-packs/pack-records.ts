// The shapes of a pack's JSON columns, which API and worker share.
import type { DrumLabel } from '#domain';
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

export type PackPreview = {
  heard_seconds: number;
  sample_count: number;
  hits: { time: number; label: DrumLabel; velocity: number }[];
};

export type ExportedFile = { name: string; role: string; cluster: number | null; objectKey: string; sizeBytes: number };

/** A log as JSON text. It can run to tens of megabytes, so it is parsed in a thread. */
export interface StoredPackLog {
  revision: number;
  analysis: string;
  edits: string;
}

/** One statement, so that the analysis, its log and the revision always belong together. Undefined before the first analysis. */
export async function readPackLog(database: Database, packId: string): Promise<StoredPackLog | undefined> {
  const [log] = await database.read<StoredPackLog>`
    SELECT pack.revision, analysis.result::text AS analysis,
           to_json(ARRAY(SELECT entry FROM pack_edits WHERE pack_id = pack.id ORDER BY revision))::text AS edits
    FROM sample_packs pack JOIN pack_analyses analysis ON analysis.pack_id = pack.id
    WHERE pack.id = ${packId}::uuid`;
  return log;
}
