import { Injectable } from '@nestjs/common';
import { notFound } from '#domain';
import { Database, deleteAsset, hasExpired, type Prisma, withAccountLock } from '#platform';
import type { Caller } from '../../auth/caller.ts';
import { newestFirst, type Page, toPage } from '../../http/pagination.ts';
import { containing, isUuid } from '../../http/parameters.ts';
import { type SearchQuery, USER_REF } from '../admin.dto.ts';
import { recordAudit } from '../audit/audit-log.ts';
import type { AdminFileDto, TakedownResultDto } from './admin-files.dto.ts';

/** A takedown request may quote a link, and a link's path has the id of a file or of something made from it. */
function matching(search: string | undefined): Prisma.MediaAssetWhereInput[] | undefined {
  if (!search) return undefined;
  if (!isUuid(search)) return [{ user: { email: containing(search) } }, { filename: containing(search) }];
  const [itself, ofExport] = [{ some: { id: search } }, { some: { exportId: search } }];
  return [{ id: search }, { userId: search }, { jobs: itself }, { samplePacks: itself }, { exportTracks: ofExport }];
}

@Injectable()
export class AdminFilesService {
  constructor(private readonly database: Database) {}

  async list(query: SearchQuery): Promise<Page<AdminFileDto>> {
    const assets = await this.database.client.mediaAsset.findMany({
      ...newestFirst(query, { deletedAt: null, OR: matching(query.search) }),
      include: { user: USER_REF, _count: { select: { jobs: true, samplePacks: { where: { deletedAt: null } } } } },
    });
    return toPage(assets, query, (asset) => ({
      asset_id: asset.id,
      user: asset.user,
      filename: asset.filename,
      kind: asset.kind,
      status: asset.status,
      size_bytes: Number(asset.sizeBytes),
      duration_seconds: asset.durationSeconds,
      job_count: asset._count.jobs,
      pack_count: asset._count.samplePacks,
      created_at: asset.createdAt.toISOString(),
      expired: hasExpired(asset),
    }));
  }

  async takeDown(admin: Caller, id: string, reason: string): Promise<TakedownResultDto> {
    const asset = await this.database.client.mediaAsset.findUnique({ where: { id } });
    if (!asset) throw notFound('asset');
    const { userId } = asset;
    const removed = await withAccountLock(this.database, userId, async (transaction) => {
      if (!(await transaction.mediaAsset.count({ where: { id, deletedAt: null } }))) return null;
      const uses = { some: { OR: [{ assetId: id }, { graphicsAssetId: id }, { lyricsAssetId: id }] } };
      const counts = {
        jobs: await transaction.separationJob.count({ where: { assetId: id } }),
        sample_packs: await transaction.samplePack.count({ where: { assetId: id, deletedAt: null } }),
        exports: await transaction.export.count({ where: { userId, tracks: uses } }),
      };
      await deleteAsset(transaction, id);
      // The log cannot be erased, so the file's name stays out of it.
      const details = { size_bytes: Number(asset.sizeBytes), removed: counts };
      await recordAudit(transaction, admin, {
        action: 'file.takedown',
        targetId: id,
        customerId: userId,
        reason,
        details,
      });
      return counts;
    });
    return { user_id: userId, removed };
  }
}
