import { Injectable } from '@nestjs/common';
import { type ErrorCode, StemhouseError } from '#domain';
import {
  callSignal,
  Database,
  daysFromNow,
  enqueueTask,
  type MediaAsset,
  ObjectStorage,
  originalPrefix,
  pause,
  type Transaction,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { type AssetDto, presentAsset } from '../library/asset.dto.ts';
import { findOwnAsset } from '../library/library.service.ts';

const FIRST_POLL_MS = 25;
const SLOWEST_POLL_MS = 250;

/** Turns an object that has arrived in the bucket into a probed asset. */
@Injectable()
export class IntakeService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async register(
    transaction: Transaction,
    { userId, requestId }: Caller,
    { id, filename, sizeBytes }: Pick<MediaAsset, 'id' | 'filename' | 'sizeBytes'>,
  ): Promise<void> {
    const expiresAt = daysFromNow(this.config.ORIGINAL_RETENTION_DAYS);
    await transaction.mediaAsset.create({ data: { id, userId, filename, sizeBytes, expiresAt } });
    await enqueueTask(transaction, { id, kind: 'probe', userId, requestId });
  }

  /** Returns the asset when it is ready or the wait is over, and throws the cause if it was rejected. */
  async awaitProbe(userId: string, id: string, waitSeconds: number): Promise<AssetDto> {
    const deadline = Date.now() + waitSeconds * 1000;
    let asset = await findOwnAsset(this.database.client, userId, id);
    for (let waitMs = FIRST_POLL_MS; asset.status === 'probing' && Date.now() < deadline; waitMs *= 1.5) {
      await pause(Math.min(waitMs, SLOWEST_POLL_MS));
      callSignal()?.throwIfAborted();
      asset = await findOwnAsset(this.database.client, userId, id);
    }
    if (asset.status !== 'rejected') return presentAsset(asset);
    // So that the file is gone by the time the user hears of the refusal. If this fails, the outbox still removes it.
    await this.storage.deletePrefix(originalPrefix(id)).catch(() => undefined);
    throw new StemhouseError(asset.errorCode as ErrorCode, asset.errorMessage ?? 'The file was rejected.');
  }
}
