// The shapes of a pack's JSON columns, which API and worker share.
import type { DrumLabel } from '#domain';
import type { Database, Transaction } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';

const PIECE_BYTES = 2 ** 20;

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

/** A log as JSON. It can run to tens of megabytes, so it arrives in pieces and is parsed in a thread. */
export interface StoredPackLog {
  revision: number;
  analysis: Uint8Array<ArrayBuffer>[];
  edits: Uint8Array<ArrayBuffer>[];
}

/** One statement, so that the analysis, its log and the revision always belong together. Undefined before the first analysis. */
export async function readPackLog(database: Database, packId: string): Promise<StoredPackLog | undefined> {
  const rows = await database.read<{
    revision: number;
    part: 'analysis' | 'edits';
    start: number;
    piece: Buffer<ArrayBuffer>;
  }>`
    WITH parts AS MATERIALIZED (
      SELECT pack.revision, part, convert_to(json, 'UTF8') AS bytes
      FROM sample_packs pack JOIN pack_analyses analysis ON analysis.pack_id = pack.id, LATERAL (VALUES
        ('analysis', analysis.result::text),
        ('edits', to_json(ARRAY(SELECT entry FROM pack_edits WHERE pack_id = pack.id ORDER BY revision))::text)
      ) AS texts (part, json)
      WHERE pack.id = ${packId}::uuid
    )
    SELECT revision, part, start, substring(bytes FROM start FOR ${PIECE_BYTES}) AS piece
    FROM parts, generate_series(1, length(bytes), ${PIECE_BYTES}) AS start`;
  rows.sort((one, other) => one.start - other.start);
  const piecesOf = (name: string): Uint8Array<ArrayBuffer>[] =>
    rows.filter(({ part }) => part === name).map(({ piece }) => piece);
  return rows[0] && { revision: rows[0].revision, analysis: piecesOf('analysis'), edits: piecesOf('edits') };
}

/** Sends large JSON ahead in pieces, as settings that end with the transaction. Returns the expression for its value. */
export async function sendJsonAhead(transaction: Transaction, json: Uint8Array): Promise<Prisma.Sql> {
  const decoder = new TextDecoder();
  const count = Math.ceil(json.length / PIECE_BYTES);
  for (let number = 1; number <= count; number++) {
    const piece = decoder.decode(json.subarray((number - 1) * PIECE_BYTES, number * PIECE_BYTES), { stream: true });
    await transaction.$executeRaw`SELECT FROM set_config(${`stemhouse.piece_${number}`}, ${piece}, true)`;
  }
  return Prisma.sql`(SELECT string_agg(current_setting('stemhouse.piece_' || number), '' ORDER BY number)::jsonb
                     FROM generate_series(1, ${count}::int) AS number)`;
}
