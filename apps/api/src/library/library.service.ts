import { Injectable } from '@nestjs/common';
import { notFound } from '#domain';
import { Database, deleteAsset, type MediaAsset, type Queryable, withAccountLock } from '#platform';
import { containing } from '../http/parameters.ts';
import { newestFirst, type Page, toPage } from '../http/pagination.ts';
import { presentJobSummary } from '../jobs/job.dto.ts';
import {
  type AssetDto,
  JOBS_PER_LIBRARY_ITEM,
  type LibraryItemDto,
  type LibraryQuery,
  presentAsset,
} from './asset.dto.ts';

export async function findOwnAsset(database: Queryable, userId: string, id: string): Promise<MediaAsset> {
  const asset = await database.mediaAsset.findUnique({ where: { id, userId, deletedAt: null } });
  if (!asset) throw notFound('asset');
  return asset;
}

@Injectable()
export class LibraryService {
  constructor(private readonly database: Database) {}

  async asset(userId: string, id: string): Promise<AssetDto> {
    return presentAsset(await findOwnAsset(this.database.client, userId, id));
  }

  async list(userId: string, query: LibraryQuery): Promise<Page<LibraryItemDto>> {
    const assets = await this.database.client.mediaAsset.findMany({
      ...newestFirst(query, {
        userId,
        deletedAt: null,
        status: { not: 'rejected' as const },
        filename: query.search === undefined ? undefined : containing(query.search),
      }),
      include: { jobs: { orderBy: { id: 'desc' }, take: JOBS_PER_LIBRARY_ITEM } },
    });
    return toPage(assets, query, (asset) => ({
      ...presentAsset(asset),
      jobs: asset.jobs.map((job) => presentJobSummary(job, asset)),
    }));
  }

  delete(userId: string, id: string): Promise<void> {
    return withAccountLock(this.database, userId, async (transaction) => {
      await findOwnAsset(transaction, userId, id);
      await deleteAsset(transaction, id);
    });
  }
}
