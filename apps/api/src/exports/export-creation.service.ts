import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { type PlannedTrack, separationOptionsSchema, StemhouseError, UNFINISHED_STATUSES } from '#domain';
import {
  advanceExport,
  assertMediaAllowance,
  assertRefundAllowance,
  assertStorageRoom,
  assertWithinCap,
  Database,
  findInstrumentalJobs,
  limitsOf,
  type Prisma,
  type Queryable,
  readCapLeft,
  readRefundedToday,
  refundedLimitOf,
  type SeparationTerms,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { JobCreationService } from '../jobs/job-creation.service.ts';
import { idempotencyConflict } from '../jobs/job-order.ts';
import { FleetService } from '../models/fleet.service.ts';
import { ThreadsService } from '../threads/threads.service.ts';
import { assertSourcesRemain, type ExportSource, findSources } from './export-sources.ts';
import { insertTracks, type NewExportTrack } from './export-tracks.ts';
import type { ExportDto, ExportPreviewDto, ExportRequestDto } from './export.dto.ts';
import { ExportsService } from './exports.service.ts';

type PlannedSource = ExportSource & PlannedTrack;

interface Quote {
  /** `credits` is charged for the first track of an asset only: the others share its job. */
  tracks: (PlannedSource & { jobId: string | undefined; jobPrice: number | undefined; credits: number })[];
  credits: number;
  terms: SeparationTerms | undefined;
}

const BUSY_RETRY_SECONDS = 15;
/** Music at 128 kbit/s. The true size is held against the quota when the export is made. */
const LEAST_BYTES_PER_SECOND = 16_000;

function trackRow(track: Quote['tracks'][number], position: number): NewExportTrack {
  const { asset, request, jobId, jobPrice, path, name, entry, isListed, details, warnings } = track;
  return {
    position,
    status: jobPrice === undefined ? 'pending' : 'separating',
    assetId: asset.id,
    graphicsAssetId: request.graphics_asset_id,
    lyricsAssetId: request.lyrics_asset_id,
    jobId,
    stem: request.stem,
    quotedCredits: jobPrice ?? 0,
    sourceName: path,
    name,
    indexNumber: entry.index,
    isListed,
    details,
    warnings,
  };
}

@Injectable()
export class ExportCreationService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly exports: ExportsService,
    private readonly jobs: JobCreationService,
    private readonly fleet: FleetService,
    private readonly threads: ThreadsService,
  ) {}

  async preview(caller: Caller, request: ExportRequestDto): Promise<ExportPreviewDto> {
    const { client } = this.database;
    const quote = await this.quote(client, caller, request, await this.plan(caller.userId, request));
    const { balance } = await client.creditAccount.findUniqueOrThrow({ where: { userId: caller.userId } });
    const tracks = quote.tracks.map(({ path, entry, files, details, warnings, credits }) => {
      return { source_name: path, index: entry.index, files, details, warnings, credits };
    });
    return { tracks, credits: quote.credits, balance };
  }

  async create(caller: Caller, request: ExportRequestDto, idempotencyKey: string | undefined): Promise<ExportDto> {
    const { userId, requestId } = caller;
    const requestHash = createHash('sha256').update(JSON.stringify(request)).digest('hex');
    const findEarlier = async (database: Queryable): Promise<string | undefined> => {
      if (!idempotencyKey) return undefined;
      const where = { userId, idempotencyKey };
      const earlier = await database.export.findFirst({ where, select: { id: true, requestHash: true } });
      if (earlier && earlier.requestHash !== requestHash) throw idempotencyConflict();
      return earlier?.id;
    };
    // Planning is dear, so a user with no room is refused before it. Asked first, or a repeat could be refused for its twin.
    const [room] = await Promise.allSettled([this.assertRoom(this.database.client, userId)]);
    const repeated = await findEarlier(this.database.client);
    if (repeated) return this.exports.get(userId, repeated);
    if (room.status === 'rejected') throw room.reason;

    const planned = await this.plan(userId, request);
    const id = await withAccountLock(this.database, userId, async (transaction, balance) => {
      const twin = await findEarlier(transaction);
      if (twin) return twin;
      // A source may have been deleted while the names were planned.
      await assertSourcesRemain(transaction, planned);
      const { tracks, credits, terms } = await this.quote(transaction, caller, request, planned);
      if (credits > (request.max_credits ?? Infinity)) {
        throw new StemhouseError('invalid_state', `The price is now ${credits}, which is over max_credits.`);
      }
      if (credits > 0 && credits > balance) {
        const message = `Removing the vocals costs ${credits} and your balance is ${balance}.`;
        throw new StemhouseError('insufficient_credits', message, { requiredCredits: credits });
      }
      assertWithinCap(await readCapLeft(transaction, caller.keyId), credits);
      await assertMediaAllowance(transaction, caller, this.config);
      if (terms) assertRefundAllowance(await readRefundedToday(transaction, userId), caller.plan, this.config);
      await this.assertRoom(transaction, userId);
      const seconds = tracks.reduce((sum, source) => sum + source.seconds, 0);
      await assertStorageRoom(transaction, { userId, sizeBytes: seconds * LEAST_BYTES_PER_SECOND }, this.config);
      const record = await transaction.export.create({
        data: {
          id: uuidV7(),
          userId,
          requestId,
          idempotencyKey,
          requestHash,
          options: request.options,
          existingIndex: request.existing_index ? Buffer.from(request.existing_index, 'base64') : null,
          separation: terms as Prisma.InputJsonObject | undefined,
        },
      });
      await insertTracks(transaction, record.id, tracks.map(trackRow));
      await advanceExport(transaction, record);
      return record.id;
    });
    return this.exports.get(userId, id);
  }

  private async plan(userId: string, request: ExportRequestDto): Promise<PlannedSource[]> {
    const sources = await findSources(this.database.client, userId, request.tracks, request.options.audio_track);
    const seconds = sources.reduce((sum, { asset }) => sum + (asset.durationSeconds ?? 0), 0);
    const limit = this.config.EXPORT_MAX_DURATION_SECONDS;
    if (seconds > limit) {
      const [minutes, most] = [Math.ceil(seconds / 60), Math.floor(limit / 60)];
      throw new StemhouseError(
        'too_long',
        `These tracks last ${minutes} minutes, and an export holds ${most}. Split it.`,
      );
    }

    const tracks = sources.map(({ path, tags, stated }) => ({ path, tags, stated }));
    const planned = await this.threads.inTurn(userId, (thread) =>
      thread.compute('planTracks', { tracks, options: request.options, existingIndex: request.existing_index }),
    );
    return sources.map((source, position) => ({ ...source, ...(planned[position] as PlannedTrack) }));
  }

  private async quote(
    database: Queryable,
    { plan, keyId }: Caller,
    request: ExportRequestDto,
    sources: PlannedSource[],
  ): Promise<Quote> {
    const separates = ({ request: { stem } }: ExportSource): boolean =>
      request.options.channels === 'separate' && !stem;
    const assets = new Map(sources.filter(separates).map(({ asset }) => [asset.id, asset]));
    const { audio_track } = request.options;
    const finishedJobs = await findInstrumentalJobs(database, [...assets.keys()], audio_track);
    const prices = new Map<string, number>();
    let terms: SeparationTerms | undefined;
    const unseparated = [...assets.values()].filter(({ id }) => !finishedJobs.has(id));
    if (unseparated.length > 0) {
      const fleet = await this.fleet.current(database);
      const options = separationOptionsSchema.parse({ stems: 2, format: 'flac', audio_track });
      for (const asset of unseparated) prices.set(asset.id, this.jobs.price(asset, options, fleet).credits);
      const { maxUnfinishedJobs } = limitsOf(plan, this.config);
      const maxRefundedSeconds = refundedLimitOf(plan, this.config);
      terms = { options, plan: fleet.plan(options), maxUnfinishedJobs, maxRefundedSeconds, keyId };
    }

    const unbilled = new Set(prices.keys());
    const tracks = sources.map((track) => {
      if (!separates(track)) return { ...track, jobId: track.request.job_id, jobPrice: undefined, credits: 0 };
      const { id } = track.asset;
      const jobPrice = prices.get(id);
      return { ...track, jobId: finishedJobs.get(id), jobPrice, credits: unbilled.delete(id) ? (jobPrice ?? 0) : 0 };
    });
    return { tracks, credits: tracks.reduce((sum, track) => sum + track.credits, 0), terms };
  }

  private async assertRoom(database: Queryable, userId: string): Promise<void> {
    const most = this.config.EXPORT_MAX_UNFINISHED;
    if ((await database.export.count({ where: { userId, status: { in: [...UNFINISHED_STATUSES] } } })) < most) return;
    const message = `You can have ${most} unfinished exports at once. Wait for one, or cancel one.`;
    throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: BUSY_RETRY_SECONDS });
  }
}
