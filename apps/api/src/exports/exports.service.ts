import { Injectable } from '@nestjs/common';
import { exportFiles, type ExportOptions, notFound, StemhouseError, type TrackDetails } from '#domain';
import { cancelExport, Database, deleteExport, hasExpired, type Prisma, withAccountLock } from '#platform';
import { newestFirst, type Page, type PageQuery, toPage } from '../http/pagination.ts';
import { JobsService } from '../jobs/jobs.service.ts';
import { presentDownload } from '../outputs/output.dto.ts';
import { type ExportTally, tallyExports } from './export-tallies.ts';
import type { ExportDto, ExportSummaryDto } from './export.dto.ts';

const SLIM = { omit: { existingIndex: true, separation: true } } as const;

type ExportRecord = Prisma.ExportGetPayload<typeof SLIM>;

function presentSummary(record: ExportRecord, tally: ExportTally): ExportSummaryDto {
  return {
    export_id: record.id,
    status: record.status,
    progress: record.progress,
    options: record.options as ExportOptions,
    ...tally,
    error: record.errorMessage,
    error_code: record.errorCode,
    created_at: record.createdAt.toISOString(),
    finished_at: record.finishedAt?.toISOString() ?? null,
    expires_at: record.expiresAt?.toISOString() ?? null,
    expired: hasExpired(record),
  };
}

@Injectable()
export class ExportsService {
  constructor(
    private readonly database: Database,
    private readonly jobs: JobsService,
  ) {}

  async get(userId: string, id: string): Promise<ExportDto> {
    const record = await this.find(userId, id);
    const rows = await this.database.client.exportTrack.findMany({
      where: { exportId: id },
      orderBy: { position: 'asc' },
    });
    const summary = presentSummary(record, (await tallyExports(this.database, [id]))(id));
    const filename = `karaoke-${summary.created_at.slice(0, 10)}.zip`;
    const link = record.objectKey && !summary.expired && (await this.jobs.signDownload(record.objectKey, filename));
    const tracks = rows.map((track) => ({
      source_name: track.sourceName,
      index: track.indexNumber,
      files: exportFiles(track.name, summary.options.format),
      details: track.details as TrackDetails,
      warnings: track.warnings,
      status: track.status,
      asset_id: track.assetId,
      job_id: track.jobId,
      graphics: track.graphics as ExportDto['tracks'][number]['graphics'],
      error: track.errorMessage,
      error_code: track.errorCode,
    }));
    return { ...summary, tracks, download: link ? presentDownload(link, record.sizeBytes ?? 0n) : null };
  }

  async list(userId: string, query: PageQuery): Promise<Page<ExportSummaryDto>> {
    const records = await this.database.client.export.findMany({
      ...newestFirst(query, { userId, deletedAt: null }),
      ...SLIM,
    });
    const tallyOf = await tallyExports(
      this.database,
      records.map(({ id }) => id),
    );
    return toPage(records, query, (record) => presentSummary(record, tallyOf(record.id)));
  }

  async cancel(userId: string, id: string): Promise<ExportDto> {
    await this.find(userId, id);
    await withAccountLock(this.database, userId, (transaction) => cancelExport(transaction, id));
    const cancelled = await this.get(userId, id);
    if (cancelled.status === 'cancelled') return cancelled;
    throw new StemhouseError('invalid_state', `This export has already ${cancelled.status}.`);
  }

  async delete(userId: string, id: string): Promise<void> {
    await this.find(userId, id);
    await withAccountLock(this.database, userId, (transaction) => deleteExport(transaction, id));
  }

  private async find(userId: string, id: string): Promise<ExportRecord> {
    const record = await this.database.client.export.findUnique({
      where: { id, userId, deletedAt: null },
      ...SLIM,
    });
    if (!record) throw notFound('export');
    return record;
  }
}
