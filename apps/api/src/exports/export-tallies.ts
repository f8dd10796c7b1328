import type { Database } from '#platform';
import type { ExportSummaryDto } from './export.dto.ts';

export type ExportTally = Pick<ExportSummaryDto, 'counts' | 'credits'>;

/** Counted by Postgres: a page of exports can have 20,000 tracks. */
export async function tallyExports(database: Database, ids: string[]): Promise<(id: string) => ExportTally> {
  const rows = await database.read<ExportTally['counts'] & { id: string; credits: number }>`
    SELECT export_id AS id,
           count(*) FILTER (WHERE status = 'separating')::int AS separating,
           count(*) FILTER (WHERE status = 'pending')::int AS pending,
           count(*) FILTER (WHERE status = 'exported')::int AS exported,
           count(*) FILTER (WHERE status = 'failed')::int AS failed,
           (SELECT COALESCE(sum(credits), 0)::int FROM separation_jobs WHERE NOT refunded AND id IN (
              SELECT job_id FROM export_tracks WHERE export_id = track.export_id AND owns_job)) AS credits
    FROM export_tracks track WHERE export_id = ANY(${ids}::uuid[]) GROUP BY export_id`;
  const tallies = new Map(rows.map(({ id, credits, ...counts }) => [id, { counts, credits }]));
  return (id) => tallies.get(id) ?? { counts: { separating: 0, pending: 0, exported: 0, failed: 0 }, credits: 0 };
}
