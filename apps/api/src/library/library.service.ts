import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError } from '#domain';
import { columnsOf, Database, deleteAsset, type MediaAsset, Prisma, type Queryable, withAccountLock } from '#platform';
import { type Page, toPage } from '../http/pagination.ts';
import { latestJobsOf } from '../jobs/job-records.ts';
import { presentJobSummary } from '../jobs/job.dto.ts';
import {
  type AssetDto,
  JOBS_PER_LIBRARY_ITEM,
  type LibraryItemDto,
  type LibraryQuery,
  presentAsset,
} from './asset.dto.ts';

const ASSET_COLUMNS = columnsOf('asset', Prisma.MediaAssetScalarFieldEnum);

export async function findOwnAsset(database: Queryable, userId: string, id: string): Promise<MediaAsset> {
  const asset = await database.mediaAsset.findUnique({ where: { id, userId, deletedAt: null } });
  if (!asset) throw notFound('asset');
  return asset;
}

/** Graphics and lyrics are in the library only to go with a track. */
export function assertNotCompanion({ kind }: Pick<MediaAsset, 'kind'>): void {
  if (kind !== 'graphics' && kind !== 'lyrics') return;
  throw new StemhouseError('invalid_state', `This file holds karaoke ${kind} and no audio.`);
}

@Injectable()
export class LibraryService {
  constructor(private readonly database: Database) {}

  async asset(userId: string, id: string): Promise<AssetDto> {
    return presentAsset(await findOwnAsset(this.database.client, userId, id));
  }

  async list(userId: string, query: LibraryQuery): Promise<Page<LibraryItemDto>> {
    const { limit, cursor, search } = query;
    const assets = await this.database.read<MediaAsset>`
      SELECT ${ASSET_COLUMNS} FROM media_assets asset
      WHERE user_id = ${userId}::uuid AND deleted_at IS NULL AND status <> 'rejected'
        ${cursor ? Prisma.sql`AND id < ${cursor}::uuid` : Prisma.empty}
        ${search ? Prisma.sql`AND strpos(lower(filename), lower(${search})) > 0` : Prisma.empty}
      ORDER BY id DESC LIMIT ${limit + 1}`;
    const assetIds = assets.slice(0, limit).map(({ id }) => id);
    const jobs = Map.groupBy(await latestJobsOf(this.database, assetIds, JOBS_PER_LIBRARY_ITEM), (job) => job.assetId);
    return toPage(assets, query, (asset) => ({
      ...presentAsset(asset),
      jobs: (jobs.get(asset.id) ?? []).map((job) => presentJobSummary(job, asset)),
    }));
  }

  delete(userId: string, id: string): Promise<void> {
    return withAccountLock(this.database, userId, async (transaction) => {
      await findOwnAsset(transaction, userId, id);
      await deleteAsset(transaction, id);
    });
  }
}
