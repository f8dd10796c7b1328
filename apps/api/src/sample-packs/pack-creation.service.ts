import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import {
  type DrumSettings,
  isFinished,
  notFound,
  selectAudio,
  separationOptionsSchema,
  StemhouseError,
  type SeparationPlan,
  stemsOfPlan,
  UNFINISHED_STATUSES,
} from '#domain';
import {
  assertMediaAllowance,
  assertStorageRoom,
  Database,
  hasExpired,
  type MediaAsset,
  type Prisma,
  type SamplePack,
  startAnalysis,
  type Transaction,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { isUuid } from '../http/parameters.ts';
import { JobCreationService } from '../jobs/job-creation.service.ts';
import { idempotencyConflict, orderOf } from '../jobs/job-order.ts';
import { optionsOf } from '../jobs/job.dto.ts';
import { assetExpired, assetNotReady } from '../library/asset-refusals.ts';
import { assertNotCompanion, findOwnAsset } from '../library/library.service.ts';
import { assertNotExpired, findOwnPack } from './pack-lookup.ts';
import { type CreatePackDto, type PackDto, presentPack } from './sample-pack.dto.ts';

const CAP_RETRY_SECONDS = 10;

type Origin = Pick<SamplePack, 'source' | 'assetId' | 'jobId'>;

/** The only place where an analysis is asked for, whether a pack's first or a later one. */
@Injectable()
export class PackCreationService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly jobs: JobCreationService,
  ) {}

  async create(caller: Caller, body: CreatePackDto, idempotencyKey: string | undefined): Promise<PackDto> {
    const { userId, requestId } = caller;
    const request = hashOf(body);
    const id = await withAccountLock(this.database, userId, async (transaction, balance) => {
      const earlier = idempotencyKey && (await transaction.samplePack.findFirst({ where: { userId, idempotencyKey } }));
      if (earlier) {
        if (earlier.requestHash === request) return earlier.id;
        throw idempotencyConflict();
      }
      const origin = await this.admit(transaction, userId, body);
      await assertMediaAllowance(transaction, caller, this.config);
      await this.assertUnderCap(transaction, userId);
      if (origin.source === 'separation') {
        const config = body.config ?? separationOptionsSchema.parse({});
        origin.jobId = await this.jobs.book(
          transaction,
          balance,
          caller,
          orderOf({ asset_id: origin.assetId, config }),
        );
        // Only the plan knows the stems. Refusing now undoes the booking.
        const { plan } = await transaction.separationJob.findUniqueOrThrow({ where: { id: origin.jobId } });
        if (!stemsOfPlan(plan as SeparationPlan).includes('drums')) {
          throw new StemhouseError('stem_unavailable', 'config: these options deliver no drums stem.');
        }
      }
      const { settings } = body;
      const pack = await transaction.samplePack.create({
        data: { id: uuidV7(), userId, ...origin, idempotencyKey, requestHash: request, settings },
      });
      if (origin.source !== 'separation') await startAnalysis(transaction, pack, settings, requestId);
      return pack.id;
    });
    return presentPack(await findOwnPack(this.database.client, userId, id));
  }

  async analyze({ userId, plan, requestId }: Caller, id: string, settings: DrumSettings): Promise<PackDto> {
    await withAccountLock(this.database, userId, async (transaction) => {
      const pack = await findOwnPack(transaction, userId, id);
      assertNotExpired(pack);
      const isAlive = pack.status !== 'failed' && pack.status !== 'cancelled';
      if (isAlive && isDeepStrictEqual(pack.settings, settings)) return;
      if (isAlive && !pack.taskId) {
        // The analysis starts when the separation ends, with the settings that it finds then.
        await transaction.samplePack.update({ where: { id }, data: { settings } });
        return;
      }
      if (!pack.audio) {
        await this.admit(transaction, userId, pack.jobId ? { job_id: pack.jobId } : { asset_id: pack.assetId });
      }
      await assertMediaAllowance(transaction, { userId, plan }, this.config);
      if (isFinished(pack.status)) await this.assertUnderCap(transaction, userId);
      await startAnalysis(transaction, pack, settings, requestId);
    });
    return presentPack(await findOwnPack(this.database.client, userId, id));
  }

  /** Refuses a source that no pack could be made from, before anything is charged. */
  private async admit(
    transaction: Transaction,
    userId: string,
    { job_id, asset_id = '', separate = true, config }: Omit<CreatePackDto, 'settings'>,
  ): Promise<Origin> {
    const job = job_id === undefined ? undefined : await findJobWithDrums(transaction, userId, job_id);
    const asset = job?.asset ?? (await findReadyAsset(transaction, userId, asset_id));
    const selection = job ? optionsOf(job) : separate ? config : undefined;
    const [seconds, limit] = [selectAudio(asset, selection).durationSeconds, this.config.PACK_MAX_DURATION_SECONDS];
    if (seconds > limit) {
      const message = `A sample pack is made from at most ${limit} s of audio, and this is ${Math.ceil(seconds)} s.`;
      throw new StemhouseError('too_long', message);
    }
    // The pack's own copy of the drums, at 16 bits, is the least that it stores.
    const sizeBytes = seconds * (asset.sampleRate ?? 0) * Math.min(asset.channels ?? 0, 2) * 2;
    await assertStorageRoom(transaction, { userId, sizeBytes }, this.config);
    return { source: job ? 'job' : separate ? 'separation' : 'file', assetId: asset.id, jobId: job?.id ?? null };
  }

  private async assertUnderCap(transaction: Transaction, userId: string): Promise<void> {
    const limit = this.config.PACK_MAX_UNFINISHED;
    const where = { userId, status: { in: [...UNFINISHED_STATUSES] } };
    if ((await transaction.samplePack.count({ where })) < limit) return;
    const message = `You can have ${limit} unfinished sample packs at once. Wait for one, or cancel one.`;
    throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: CAP_RETRY_SECONDS });
  }
}

/** The schema has filled in the defaults and put the fields in its own order. */
const hashOf = (body: CreatePackDto): string => hash('sha256', JSON.stringify(body));

async function findJobWithDrums(
  transaction: Transaction,
  userId: string,
  id: string,
): Promise<{ id: string; asset: MediaAsset; options: Prisma.JsonValue }> {
  const job =
    isUuid(id) &&
    (await transaction.separationJob.findUnique({
      where: { id, userId, asset: { deletedAt: null } },
      include: { asset: true, tracks: { select: { name: true }, orderBy: { position: 'asc' } } },
    }));
  if (!job) throw notFound('job');
  if (job.status !== 'completed') {
    throw new StemhouseError('invalid_state', `Only a completed job has a drums stem, and this one is ${job.status}.`);
  }
  if (hasExpired(job)) throw new StemhouseError('expired', "This job's outputs have passed their retention date.");
  const stems = job.tracks.map(({ name }) => name);
  if (stems.includes('drums')) return job;
  throw new StemhouseError('stem_unavailable', `This job has no drums stem, only: ${stems.join(', ')}.`);
}

async function findReadyAsset(transaction: Transaction, userId: string, id: string): Promise<MediaAsset> {
  if (!isUuid(id)) throw notFound('asset');
  const asset = await findOwnAsset(transaction, userId, id);
  assertNotCompanion(asset);
  if (asset.status !== 'ready') throw assetNotReady(asset);
  if (hasExpired(asset)) throw assetExpired();
  return asset;
}
