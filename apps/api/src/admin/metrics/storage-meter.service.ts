import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { BackgroundLoop, Database, type Logger, STORAGE_HOLDINGS } from '#platform';
import { InjectLogger } from '../../platform.module.ts';
import type { CostKind } from './admin-metrics.dto.ts';

export interface StoredBytes {
  day: string;
  kind: CostKind;
  bytes: number;
}

const READING_MS = 3_600_000;

/** Notes how much is stored, by Postgres's records of the objects. */
@Injectable()
export class StorageMeterService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private loop: BackgroundLoop | undefined;

  constructor(
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
  ) {}

  onApplicationBootstrap(): void {
    const { logger } = this;
    this.loop = new BackgroundLoop({ name: 'storage meter', intervalMs: READING_MS, logger, step: () => this.read() });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.loop?.stop();
  }

  /** Each day's peak, up to this moment. A day on which no API ran has the figures of the last day on which one did. */
  async byDay(from: Date): Promise<StoredBytes[]> {
    await this.read();
    return this.database.read`
      SELECT to_char(days.day, 'YYYY-MM-DD') AS day, kind, bytes::float
      FROM generate_series(${from}::timestamptz, now(), '1 day') AS days (day)
      JOIN storage_days stored ON stored.day = (SELECT max(day) FROM storage_days WHERE day <= days.day)`;
  }

  /** The zero marks an empty bucket as read, and the order keeps two replicas from locking each other out. */
  private async read(): Promise<void> {
    await this.database.client.$executeRaw`
      WITH kept AS (SELECT id, archive_size_bytes FROM separation_jobs WHERE purged_at IS NULL AND status = 'completed')
      INSERT INTO storage_days (day, kind, bytes)
      SELECT current_date, kind, COALESCE(sum(bytes), 0) FROM (
        SELECT replace(kind, 'uploads', 'originals') AS kind, bytes FROM ${STORAGE_HOLDINGS} WHERE kind <> 'videos'
        UNION ALL SELECT 'stems', archive_size_bytes FROM kept
        UNION ALL SELECT 'stems', size_bytes FROM output_tracks JOIN kept ON kept.id = job_id
        UNION ALL SELECT 'stems', size_bytes FROM extra_files JOIN kept ON kept.id = job_id
        UNION ALL SELECT 'stems', size_bytes FROM preview_tracks
        UNION ALL SELECT 'mixes', size_bytes FROM mixes
        UNION ALL SELECT 'originals', 0
      ) AS objects GROUP BY kind ORDER BY kind
      ON CONFLICT (day, kind) DO UPDATE SET bytes = GREATEST(storage_days.bytes, excluded.bytes)`;
  }
}
