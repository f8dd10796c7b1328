import { Injectable } from '@nestjs/common';
import { Database, readAllowances, readStorageUsage } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import type { UsageDto } from './usage.dto.ts';

@Injectable()
export class UsageService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
  ) {}

  async read({ userId, plan }: Caller): Promise<UsageDto> {
    const { bytes, totalBytes, limitBytes } = await readStorageUsage(this.database.client, userId, this.config);
    const allowances = await readAllowances(this.database.client, { userId, plan }, this.config);
    return {
      storage_bytes: totalBytes,
      storage_limit_bytes: limitBytes,
      storage: {
        originals_bytes: bytes.originals,
        uploads_bytes: bytes.uploads,
        packs_bytes: bytes.packs,
        exports_bytes: bytes.exports,
        videos_bytes: bytes.videos,
      },
      media_seconds: Math.floor(allowances.mediaSeconds),
      media_limit_seconds: allowances.mediaLimitSeconds,
      check_seconds: Math.floor(allowances.checkSeconds),
      check_limit_seconds: allowances.checkLimitSeconds,
      refunded_seconds: Math.floor(allowances.refundedSeconds),
      refunded_limit_seconds: allowances.refundedLimitSeconds,
      allowances_reset_at: allowances.resetsAt.toISOString(),
    };
  }
}
