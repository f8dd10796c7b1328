import { basename } from 'node:path';
import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { type DrumExportOptions, isFinished, notFound, safeFileName, StemhouseError, withoutExtension } from '#domain';
import {
  assertMediaAllowance,
  assertStorageRoom,
  Database,
  enqueueTask,
  type ExportedFile,
  type PackExport,
  packTaskPrefix,
  removePackExport,
  sendJsonAhead,
  type Transaction,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { JobsService } from '../jobs/jobs.service.ts';
import { type DownloadDto, presentDownload } from '../outputs/output.dto.ts';
import type { CreatePackExportDto, ExportedFileDto, PackExportDto } from './pack-export.dto.ts';
import { PackLogsService } from './pack-logs.service.ts';
import { findAnalysedPack } from './pack-lookup.ts';

// Exports are free, so what one pack can occupy is bounded.
const MAX_UNFINISHED_EXPORTS = 3;
const MAX_KEPT_EXPORTS = 5;

@Injectable()
export class PackExportsService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly jobs: JobsService,
    private readonly logs: PackLogsService,
  ) {}

  async create(
    { userId, plan, requestId }: Caller,
    packId: string,
    request: CreatePackExportDto,
  ): Promise<PackExportDto> {
    const { revision: expected, ...options } = request;
    const { revision, json, fingerprint } = await this.logs.compute(userId, packId, 'snapshot', { expected, options });

    const exportId = await withAccountLock(this.database, userId, async (transaction) => {
      // The pack may have been deleted while this request waited for the lock.
      await findAnalysedPack(transaction, userId, packId);
      const earlier = await transaction.packExport.findMany({
        where: { packId },
        orderBy: { id: 'desc' },
        select: { id: true, status: true, fingerprint: true },
      });
      const same = earlier.find((other) => other.status !== 'failed' && other.fingerprint === fingerprint);
      if (same) return same.id;
      await assertMediaAllowance(transaction, { userId, plan }, this.config);
      await makeRoom(transaction, packId, earlier);
      await assertStorageRoom(transaction, { userId, sizeBytes: 0 }, this.config);
      const id = uuidV7();
      const storagePrefix = packTaskPrefix(packId, id);
      await enqueueTask(transaction, { id, kind: 'pack_export', userId, requestId, storagePrefix });
      const snapshot = await sendJsonAhead(transaction, json);
      await transaction.$executeRaw`
        INSERT INTO pack_exports (id, pack_id, revision, options, snapshot, fingerprint)
        VALUES (${id}::uuid, ${packId}::uuid, ${revision}, ${JSON.stringify(options)}::jsonb, ${snapshot}, ${fingerprint})`;
      return id;
    });
    return this.get(userId, exportId);
  }

  async get(userId: string, id: string): Promise<PackExportDto> {
    const { client } = this.database;
    const row = await client.packExport.findFirst({ where: { id, pack: { userId } }, omit: { snapshot: true } });
    if (!row) throw notFound('export');
    const { asset } = await findAnalysedPack(client, userId, row.packId);
    const options = row.options as DrumExportOptions;

    const sign = async ({ objectKey, sizeBytes }: ExportedFile, suffix: string): Promise<DownloadDto> => {
      const filename = safeFileName(withoutExtension(asset.filename), ` - ${suffix}`);
      return presentDownload(await this.jobs.signDownload(objectKey, filename), sizeBytes);
    };
    const stored = (row.files ?? []) as ExportedFile[];
    const zip = stored.find(({ role }) => role === 'zip');
    const files = stored
      .filter((file) => file !== zip)
      .map(async (file) => ({
        name: file.name,
        role: file.role as ExportedFileDto['role'],
        cluster: file.cluster,
        ...(await sign(file, `${file.role === 'alternate' ? 'averaged ' : ''}${basename(file.name)}`)),
      }));
    return {
      export_id: id,
      pack_id: row.packId,
      revision: row.revision,
      ...options,
      status: row.status,
      progress: row.progress,
      zip: zip ? await sign(zip, options.selected_only ? 'samples.zip' : 'sample pack.zip') : null,
      files: await Promise.all(files),
      error: row.errorMessage,
      error_code: row.errorCode,
    };
  }
}

async function makeRoom(
  transaction: Transaction,
  packId: string,
  newestFirst: Pick<PackExport, 'id' | 'status'>[],
): Promise<void> {
  const finished = newestFirst.filter(({ status }) => isFinished(status));
  if (newestFirst.length - finished.length >= MAX_UNFINISHED_EXPORTS) {
    const message = `${MAX_UNFINISHED_EXPORTS} exports of this pack are still being made. Wait for one of them.`;
    throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: 5 });
  }
  for (const { id } of finished.slice(MAX_KEPT_EXPORTS - 1)) await removePackExport(transaction, packId, id);
}
