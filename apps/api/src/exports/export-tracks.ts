import { type Prisma, rowsOf, type Transaction } from '#platform';

export type NewExportTrack = Prisma.ExportTrackCreateManyExportInput;

const COLUMNS = {
  position: 'int',
  status: 'export_track_status',
  assetId: 'uuid',
  graphicsAssetId: 'uuid',
  lyricsAssetId: 'uuid',
  jobId: 'uuid',
  stem: 'text',
  quotedCredits: 'int',
  sourceName: 'text',
  name: 'text',
  indexNumber: 'text',
  isListed: 'boolean',
  details: 'jsonb',
  warnings: 'text[]',
};

/** In SQL, because Prisma's `createMany` holds the event loop for as long as it takes to look at every value. */
export async function insertTracks(
  transaction: Transaction,
  exportId: string,
  tracks: NewExportTrack[],
): Promise<void> {
  await transaction.$executeRaw`
    INSERT INTO export_tracks (export_id, position, status, asset_id, graphics_asset_id, lyrics_asset_id, job_id, stem,
                               quoted_credits, source_name, name, index_number, is_listed, details, warnings)
    SELECT ${exportId}::uuid, given.* FROM ${rowsOf(tracks, COLUMNS)}`;
}
