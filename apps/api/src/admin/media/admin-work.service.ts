import { Injectable } from '@nestjs/common';
import type { ExportOptions } from '#domain';
import { Database, exportPrefix, hasExpired, packPrefix, type Prisma, STORAGE_HOLDINGS } from '#platform';
import { newestFirst, type Page, toPage } from '../../http/pagination.ts';
import { containing, isUuid } from '../../http/parameters.ts';
import { type SearchQuery, USER_REF } from '../admin.dto.ts';
import type { AdminExportDto, AdminPackDto, WorkDto } from './admin-work.dto.ts';

const WORK = {
  ...{ id: true, user: USER_REF, status: true, errorCode: true },
  ...{ createdAt: true, expiresAt: true, purgedAt: true, deletedAt: true },
} as const;

type Work = Prisma.ExportGetPayload<{ select: typeof WORK }>;

function matchingPacks(search: string | undefined): Prisma.SamplePackWhereInput[] | undefined {
  if (!search) return undefined;
  return isUuid(search)
    ? [{ id: search }, { userId: search }, { assetId: search }, { jobId: search }]
    : [{ user: { email: containing(search) } }, { asset: { filename: containing(search) } }];
}

function matchingExports(search: string | undefined): Prisma.ExportWhereInput[] | undefined {
  if (!search) return undefined;
  return isUuid(search)
    ? [{ id: search }, { userId: search }, { tracks: { some: { OR: [{ assetId: search }, { jobId: search }] } } }]
    : [{ user: { email: containing(search) } }, { tracks: { some: { sourceName: containing(search) } } }];
}

/** Sample packs and karaoke exports, with what each has cost. */
@Injectable()
export class AdminWorkService {
  constructor(private readonly database: Database) {}

  async packs(query: SearchQuery): Promise<Page<AdminPackDto>> {
    const packs = await this.database.client.samplePack.findMany({
      ...newestFirst(query, { OR: matchingPacks(query.search) }),
      select: { ...WORK, asset: { select: { id: true, filename: true } } },
    });
    const present = await this.presenter(packs, packPrefix);
    return toPage(packs, query, ({ asset, ...pack }) => ({
      pack_id: pack.id,
      asset_id: asset.id,
      filename: asset.filename,
      ...present(pack),
    }));
  }

  async exports(query: SearchQuery): Promise<Page<AdminExportDto>> {
    const exports = await this.database.client.export.findMany({
      ...newestFirst(query, { OR: matchingExports(query.search) }),
      select: { ...WORK, options: true, _count: { select: { tracks: true } } },
    });
    const present = await this.presenter(exports, exportPrefix);
    return toPage(exports, query, (record) => ({
      export_id: record.id,
      format: (record.options as Partial<ExportOptions>).format ?? null,
      track_count: record._count.tracks,
      ...present(record),
    }));
  }

  /** A pack forgets its earlier analyses and exports, but all their tasks wrote under its prefix. */
  private async presenter(rows: Work[], prefixOf: (id: string) => string): Promise<(row: Work) => WorkDto> {
    const ids = rows.map(({ id }) => id);
    const costs = await this.database.read<{ id: string; seconds: number | null; bytes: number | null }>`
      SELECT item.id,
             (SELECT sum(compute_seconds) FROM tasks JOIN task_attempts ON task_id = tasks.id
              WHERE user_id = item.user_id AND starts_with(storage_prefix, item.prefix)) AS seconds,
             (SELECT sum(bytes)::float FROM ${STORAGE_HOLDINGS} WHERE holdings.id = item.id) AS bytes
      FROM unnest(${ids}::uuid[], ${rows.map(({ user }) => user.id)}::uuid[], ${ids.map(prefixOf)}::text[])
        AS item (id, user_id, prefix)`;
    const costOf = new Map(costs.map((cost) => [cost.id, cost]));
    return (row) => ({
      user: row.user,
      status: row.status,
      error_code: row.errorCode,
      compute_seconds: costOf.get(row.id)?.seconds ?? 0,
      storage_bytes: costOf.get(row.id)?.bytes ?? 0,
      created_at: row.createdAt.toISOString(),
      expired: hasExpired(row),
      deleted: row.deletedAt !== null,
    });
  }
}
