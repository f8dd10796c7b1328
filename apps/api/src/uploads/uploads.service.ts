import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { notFound, StemhouseError } from '#domain';
import {
  abortUpload,
  assertCheckAllowance,
  assertStorageRoom,
  Database,
  LinkSigner,
  type MultipartUpload,
  ObjectStorage,
  originalKey,
  originalPrefix,
  type Queryable,
  secondsFromNow,
  type StoredPart,
  type Upload,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import type { AssetDto } from '../library/asset.dto.ts';
import { IntakeService } from './intake.service.ts';
import { assertSizeAllowed } from './upload-limits.ts';
import {
  type CompleteUploadDto,
  type InitializeUploadDto,
  MAX_PARTS,
  type SignPartsDto,
  type UploadDto,
} from './upload.dto.ts';

const SMALLEST_PART_BYTES = 8 * 1024 * 1024;
const MAX_OPEN_UPLOADS = 100;

const multipartOf = ({ id, storageUploadId }: Upload): MultipartUpload => ({ key: originalKey(id), storageUploadId });

const partNumbersOf = ({ sizeBytes, partSizeBytes }: Upload): number[] =>
  Array.from({ length: Math.ceil(Number(sizeBytes) / partSizeBytes) }, (_, index) => index + 1);

const noLongerOpen = (status: string): StemhouseError =>
  new StemhouseError('invalid_state', `This upload has been ${status}.`);

@Injectable()
export class UploadsService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly links: LinkSigner,
    private readonly intake: IntakeService,
  ) {}

  async initialize({ userId, plan }: Caller, request: InitializeUploadDto): Promise<UploadDto> {
    assertSizeAllowed(request.size_bytes, plan, this.config);
    await this.assertRoom(this.database.client, userId, request.size_bytes);
    await assertCheckAllowance(this.database.client, { userId, plan }, this.config);
    const id = uuidV7();
    const storageUploadId = await this.storage.startMultipart(originalKey(id));
    const upload = await withAccountLock(this.database, userId, async (transaction) => {
      await this.assertRoom(transaction, userId, request.size_bytes);
      return transaction.upload.create({
        data: {
          id,
          userId,
          storageUploadId,
          filename: request.filename,
          contentType: request.content_type,
          sizeBytes: request.size_bytes,
          partSizeBytes: Math.max(SMALLEST_PART_BYTES, Math.ceil(request.size_bytes / MAX_PARTS)),
          expiresAt: secondsFromNow(this.config.UPLOAD_LIFETIME_HOURS * 3600),
        },
      });
    }).catch(async (error: unknown) => {
      // If this fails too, what stays has no parts and nobody has a link to it.
      await this.storage.deletePrefix(originalPrefix(id)).catch(() => undefined);
      throw error;
    });
    return this.present(upload, partNumbersOf(upload), []);
  }

  async resume(userId: string, id: string): Promise<UploadDto> {
    const upload = await this.find(userId, id);
    if (upload.status !== 'open') return this.present(upload, [], []);
    const stored = await this.storedParts(upload);
    const held = new Set(stored.map(({ partNumber }) => partNumber));
    const missing = partNumbersOf(upload).filter((partNumber) => !held.has(partNumber));
    return this.present(upload, missing, stored);
  }

  async signParts(userId: string, id: string, request: SignPartsDto): Promise<UploadDto> {
    const upload = await this.find(userId, id);
    if (upload.status !== 'open') throw noLongerOpen(upload.status);
    const all = partNumbersOf(upload);
    const wanted = [...new Set(request.part_numbers ?? all)];
    if (wanted.some((partNumber) => partNumber > all.length)) {
      throw new StemhouseError('invalid_request', `part_numbers: this upload has parts 1 to ${all.length}.`);
    }
    return this.present(upload, wanted, await this.storedParts(upload));
  }

  async abort(userId: string, id: string): Promise<void> {
    await this.find(userId, id);
    await withAccountLock(this.database, userId, (transaction) => abortUpload(transaction, id));
    const { status } = await this.find(userId, id);
    if (status !== 'aborted') throw noLongerOpen(status);
  }

  async complete(caller: Caller, id: string, request: CompleteUploadDto): Promise<AssetDto> {
    const upload = await this.find(caller.userId, id);
    if (upload.status === 'open') {
      await this.assemble(upload, request);
      await withAccountLock(this.database, caller.userId, async (transaction) => {
        const { count } = await transaction.upload.updateMany({
          where: { id, status: 'open' },
          data: { status: 'completed' },
        });
        if (count > 0) await this.intake.register(transaction, caller, upload);
      });
    }
    const { status } = await this.find(caller.userId, id);
    if (status === 'aborted') throw noLongerOpen(status);
    return this.intake.awaitProbe(caller.userId, id, this.config.PROBE_WAIT_SECONDS);
  }

  /** An open upload holds its announced size, so completing it is never refused for lack of room. */
  private async assertRoom(database: Queryable, userId: string, sizeBytes: number): Promise<void> {
    if ((await database.upload.count({ where: { userId, status: 'open' } })) >= MAX_OPEN_UPLOADS) {
      const message = `You have ${MAX_OPEN_UPLOADS} unfinished uploads. Complete or abort some first.`;
      throw new StemhouseError('too_many_uploads', message, { retryAfterSeconds: 60 });
    }
    await assertStorageRoom(database, { userId, sizeBytes }, this.config);
  }

  private async assemble(upload: Upload, { parts }: CompleteUploadDto): Promise<void> {
    const expected = partNumbersOf(upload);
    const etags = new Map(parts.map(({ part_number, etag }) => [part_number, `"${etag.replaceAll('"', '')}"`]));
    if (parts.length !== expected.length || !expected.every((partNumber) => etags.has(partNumber))) {
      throw new StemhouseError('upload_incomplete', `List each of parts 1 to ${expected.length} exactly once.`);
    }
    const ordered = expected.map((partNumber) => ({ partNumber, etag: etags.get(partNumber) ?? '' }));
    if (!(await this.storage.completeMultipart(multipartOf(upload), ordered, Number(upload.sizeBytes)))) {
      throw new StemhouseError(
        'upload_incomplete',
        `Storage does not hold ${upload.sizeBytes.toString()} bytes in parts with these ETags. Send them and complete again.`,
      );
    }
  }

  private async storedParts(upload: Upload): Promise<StoredPart[]> {
    // Storage forgets the parts once it has joined them, which can be before we record that. Any ETag then completes.
    return (
      (await this.storage.listParts(multipartOf(upload))) ??
      partNumbersOf(upload).map((partNumber) => ({ partNumber, etag: 'joined' }))
    );
  }

  private async find(userId: string, id: string): Promise<Upload> {
    const upload = await this.database.client.upload.findUnique({ where: { id, userId } });
    if (!upload) throw notFound('upload');
    return upload;
  }

  private async present(upload: Upload, toSign: number[], stored: StoredPart[]): Promise<UploadDto> {
    const totalBytes = Number(upload.sizeBytes);
    const parts = toSign.map(async (partNumber) => {
      const sizeBytes = Math.min(upload.partSizeBytes, totalBytes - (partNumber - 1) * upload.partSizeBytes);
      const target = { ...multipartOf(upload), partNumber, sizeBytes };
      const { url, expiresAt } = await this.links.signPart(target, this.config.UPLOAD_LINK_LIFETIME_SECONDS);
      return { part_number: partNumber, size_bytes: sizeBytes, url, expires_at: expiresAt.toISOString() };
    });
    return {
      upload_id: upload.id,
      status: upload.status,
      filename: upload.filename,
      size_bytes: totalBytes,
      part_size_bytes: upload.partSizeBytes,
      parts: await Promise.all(parts),
      uploaded_parts: stored.map(({ partNumber, etag }) => ({ part_number: partNumber, etag })),
      expires_at: upload.expiresAt.toISOString(),
    };
  }
}
