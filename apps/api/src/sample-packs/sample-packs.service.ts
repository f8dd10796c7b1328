import { Injectable } from '@nestjs/common';
import { isFinished, StemhouseError } from '#domain';
import { cancelPack, Database, deletePack, withAccountLock } from '#platform';
import { newestFirst, type Page, toPage } from '../http/pagination.ts';
import { findOwnPack } from './pack-lookup.ts';
import {
  PACK_RELATIONS,
  type PackDto,
  type PacksQuery,
  type PackSummaryDto,
  presentPack,
  presentPackSummary,
} from './sample-pack.dto.ts';

@Injectable()
export class SamplePacksService {
  constructor(private readonly database: Database) {}

  async get(userId: string, id: string): Promise<PackDto> {
    return presentPack(await findOwnPack(this.database.client, userId, id));
  }

  async list(userId: string, query: PacksQuery): Promise<Page<PackSummaryDto>> {
    const packs = await this.database.client.samplePack.findMany({
      ...newestFirst(query, { userId, assetId: query.asset_id, jobId: query.job_id, deletedAt: null }),
      include: PACK_RELATIONS,
      omit: { preview: true },
    });
    return toPage(packs, query, presentPackSummary);
  }

  async cancel(userId: string, id: string): Promise<PackDto> {
    await withAccountLock(this.database, userId, async (transaction) => {
      const pack = await findOwnPack(transaction, userId, id);
      if (isFinished(pack.status) && pack.status !== 'cancelled') {
        throw new StemhouseError('invalid_state', `This sample pack has already ${pack.status}.`);
      }
      await cancelPack(transaction, pack);
    });
    return this.get(userId, id);
  }

  delete(userId: string, id: string): Promise<void> {
    return withAccountLock(this.database, userId, async (transaction) => {
      await findOwnPack(transaction, userId, id);
      await deletePack(transaction, id);
    });
  }
}
