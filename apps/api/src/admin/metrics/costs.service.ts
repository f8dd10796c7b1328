import { Injectable } from '@nestjs/common';
import type { TaskKind } from '#domain';
import { Database } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import type { CostKind } from './admin-metrics.dto.ts';
import { StorageMeterService } from './storage-meter.service.ts';

/** Either the compute or the storage of one kind on one day. */
export interface Cost {
  day: string;
  kind: CostKind;
  seconds: number;
  computeCents: number;
  bytes: number;
  storageCents: number;
}

const KIND_OF_TASK: Record<TaskKind, CostKind> = {
  separation: 'stems',
  probe: 'originals',
  mix: 'mixes',
  pack_analysis: 'packs',
  pack_export: 'packs',
  export: 'exports',
};
const BYTE_DAYS_PER_GB_MONTH = 2 ** 30 * 30;

@Injectable()
export class CostsService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly storage: StorageMeterService,
  ) {}

  async since(from: Date): Promise<Cost[]> {
    const { COMPUTE_CENTS_PER_HOUR, MEDIA_CENTS_PER_HOUR, STORAGE_CENTS_PER_GB_MONTH } = this.config;
    const [compute, stored] = await Promise.all([this.computeSeconds(from), this.storage.byDay(from)]);
    return [
      ...compute.map(({ day, task, seconds }) => {
        const computeCents = (seconds / 3600) * (task === 'separation' ? COMPUTE_CENTS_PER_HOUR : MEDIA_CENTS_PER_HOUR);
        return { day, kind: KIND_OF_TASK[task], seconds, computeCents, bytes: 0, storageCents: 0 };
      }),
      ...stored.map((peak) => {
        const storageCents = (peak.bytes / BYTE_DAYS_PER_GB_MONTH) * STORAGE_CENTS_PER_GB_MONTH;
        return { ...peak, storageCents, seconds: 0, computeCents: 0 };
      }),
    ];
  }

  private computeSeconds(from: Date): Promise<{ day: string; task: TaskKind; seconds: number }[]> {
    return this.database.read`
      SELECT to_char(created_at, 'YYYY-MM-DD') AS day, 'separation' AS task, sum(compute_seconds) AS seconds
      FROM usage_logs WHERE created_at >= ${from} GROUP BY 1
      UNION ALL
      SELECT to_char(ended_at, 'YYYY-MM-DD'), kind::text, COALESCE(sum(compute_seconds), 0)
      FROM task_attempts JOIN tasks ON tasks.id = task_id WHERE ended_at >= ${from} AND queue = 'media' GROUP BY 1, 2`;
  }
}
