import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { StemhouseError } from '#domain';
import {
  addToOutbox,
  assertCheckAllowance,
  assertStorageRoom,
  BackgroundLoop,
  Database,
  deleteAsset,
  limitsOf,
  type Logger,
  ObjectStorage,
  originalPrefix,
  secondsFromNow,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { InjectLogger } from '../platform.module.ts';
import { IntakeService } from '../uploads/intake.service.ts';
import type { ReceivedAudio } from './audio-receiver.service.ts';

const LEASE_SECONDS = 60;
const BUSY_RETRY_SECONDS = 5;
const SWEEP_BATCH = 50;

/**
 * A file on its way to a job is leased by the replica that handles the request. When the lease ends, by the request's
 * end or the replica's, the file stays if it has a job and is removed if it has none.
 */
@Injectable()
export class IntakeLeases implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly held = new Set<string>();
  private loop: BackgroundLoop | undefined;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly intake: IntakeService,
  ) {}

  onApplicationBootstrap(): void {
    const intervalMs = Math.min(this.config.HOUSEKEEPING_SECONDS, LEASE_SECONDS / 4) * 1000;
    this.loop = new BackgroundLoop({ name: 'intakes', intervalMs, logger: this.logger, step: () => this.tend() });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.loop?.stop();
  }

  /** Returns the id of the asset to be. */
  async open({ userId, plan }: Caller): Promise<string> {
    const assetId = uuidV7();
    const { maxUnfinishedJobs } = limitsOf(plan, this.config);
    await withAccountLock(this.database, userId, async (transaction) => {
      const open = await transaction.intake.count({ where: { userId, leaseExpiresAt: { gt: new Date() } } });
      if (open >= maxUnfinishedJobs) {
        const message = `The ${plan} plan allows ${maxUnfinishedJobs} files on their way in at once. Wait for one.`;
        throw new StemhouseError('too_many_uploads', message, { retryAfterSeconds: BUSY_RETRY_SECONDS });
      }
      await assertCheckAllowance(transaction, { userId, plan }, this.config);
      await transaction.intake.create({ data: { assetId, userId, leaseExpiresAt: secondsFromNow(LEASE_SECONDS) } });
    });
    this.held.add(assetId);
    return assetId;
  }

  /** Makes the stored file an asset and starts its probe. */
  register(caller: Caller, assetId: string, audio: ReceivedAudio, replaces: string | undefined): Promise<void> {
    const { filename, sizeBytes, fingerprint } = audio;
    return withAccountLock(this.database, caller.userId, async (transaction) => {
      await assertStorageRoom(transaction, { userId: caller.userId, sizeBytes, replaces }, this.config);
      await this.intake.register(transaction, caller, { id: assetId, filename, sizeBytes: BigInt(sizeBytes) });
      const { count } = await transaction.intake.updateMany({ where: { assetId }, data: { fingerprint } });
      if (count > 0) return;
      throw new StemhouseError('service_unavailable', 'The upload was interrupted on our side. Send it again.', {
        retryAfterSeconds: BUSY_RETRY_SECONDS,
      });
    });
  }

  /** Never throws: what cannot be done now is done when the lease runs out, or by the outbox. */
  async close(userId: string, assetId: string): Promise<void> {
    this.held.delete(assetId);
    try {
      // At once as well as by the outbox, so that the file is gone by the time the user hears of a refusal.
      if (await this.settle(userId, assetId)) await this.storage.deletePrefix(originalPrefix(assetId));
    } catch (err) {
      this.logger.warn({ err, asset_id: assetId }, 'An intake could not be closed at once');
    }
  }

  /** True if the file is to go. */
  private settle(userId: string, assetId: string): Promise<boolean> {
    return withAccountLock(this.database, userId, async (transaction) => {
      if (await transaction.separationJob.count({ where: { assetId } })) {
        await transaction.intake.updateMany({ where: { assetId }, data: { leaseExpiresAt: null } });
        return false;
      }
      await transaction.intake.deleteMany({ where: { assetId } });
      if (await transaction.mediaAsset.count({ where: { id: assetId } })) await deleteAsset(transaction, assetId);
      else await addToOutbox(transaction, 'purge', { prefix: originalPrefix(assetId) });
      return true;
    });
  }

  private async tend(): Promise<void> {
    const { intake } = this.database.client;
    if (this.held.size > 0) {
      await intake.updateMany({
        where: { assetId: { in: [...this.held] }, leaseExpiresAt: { not: null } },
        data: { leaseExpiresAt: secondsFromNow(LEASE_SECONDS) },
      });
    }
    const abandoned = await intake.findMany({ where: { leaseExpiresAt: { lt: new Date() } }, take: SWEEP_BATCH });
    for (const { userId, assetId } of abandoned) await this.settle(userId, assetId);
  }
}
