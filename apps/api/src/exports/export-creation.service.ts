import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import {
  type IndexEntry,
  planExport,
  type PlannedTrack,
  readSongIndex,
  separationOptionsSchema,
  StemhouseError,
  UNFINISHED_STATUSES,
} from '#domain';
import {
  advanceExport,
  assertWithinCap,
  Database,
  findInstrumentalJobs,
  limitsOf,
  type Prisma,
  type Queryable,
  readCapLeft,
  type SeparationTerms,
  type Transaction,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { JobCreationService } from '../jobs/job-creation.service.ts';
import { idempotencyConflict } from '../jobs/job-order.ts';
import { FleetService } from '../models/fleet.service.ts';
import { type ExportSource, findSources } from './export-sources.ts';
import type { ExportDto, ExportPreviewDto, ExportRequestDto } from './export.dto.ts';
import { ExportsService } from './exports.service.ts';

interface Quote {
  /** `credits` is charged for the first track of an asset only: the others share its job. */
  tracks: (ExportSource &
    PlannedTrack & { jobId: string | undefined; jobPrice: number | undefined; credits: number })[];
  credits: number;
  terms: SeparationTerms | undefined;
}

const BUSY_RETRY_SECONDS = 15;

function listedTracks({ existing_index, options }: ExportRequestDto): IndexEntry[] {
  if (existing_index === undefined) return [];
  if (!options.index) throw new StemhouseError('invalid_request', 'existing_index: It needs options.index.');
  return readSongIndex(options.index, Buffer.from(existing_index, 'base64'), options.encoding).entries;
}

function trackRow(track: Quote['tracks'][number], position: number): Prisma.ExportTrackCreateManyExportInput {
  const { asset, request, jobId, jobPrice, path, name, entry, isListed, details, warnings } = track;
  return {
    position,
    status: jobPrice === undefined ? 'pending' : 'separating',
    assetId: asset.id,
    graphicsAssetId: request.graphics_asset_id,
    lyricsAssetId: request.lyrics_asset_id,
    jobId,
    stem: request.stem,
    quotedCredits: jobPrice,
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
  ) {}

  async preview(caller: Caller, request: ExportRequestDto): Promise<ExportPreviewDto> {
    const { client } = this.database;
    const quote = await this.quote(client, caller, request);
    const { balance } = await client.creditAccount.findUniqueOrThrow({ where: { userId: caller.userId } });
    const tracks = quote.tracks.map(({ path, entry, files, details, warnings, credits }) => {
      return { source_name: path, index: entry.index, files, details, warnings, credits };
    });
    return { tracks, credits: quote.credits, balance };
  }

  async create(caller: Caller, request: ExportRequestDto, idempotencyKey: string | undefined): Promise<ExportDto> {
    const { userId, requestId } = caller;
    const requestHash = createHash('sha256').update(JSON.stringify(request)).digest('hex');
    const id = await withAccountLock(this.database, userId, async (transaction, balance) => {
      const earlier = idempotencyKey && (await transaction.export.findFirst({ where: { userId, idempotencyKey } }));
      if (earlier) {
        if (earlier.requestHash === requestHash) return earlier.id;
        throw idempotencyConflict();
      }
      const { tracks, credits, terms } = await this.quote(transaction, caller, request);
      if (credits > (request.max_credits ?? Infinity)) {
        throw new StemhouseError('invalid_state', `The price is now ${credits}, which is over max_credits.`);
      }
      if (credits > 0 && credits > balance) {
        const message = `Removing the vocals costs ${credits} and your balance is ${balance}.`;
        throw new StemhouseError('insufficient_credits', message, { requiredCredits: credits });
      }
      assertWithinCap(await readCapLeft(transaction, caller.keyId), credits);
      await this.assertRoom(transaction, userId);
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
          tracks: { createMany: { data: tracks.map(trackRow) } },
        },
      });
      await advanceExport(transaction, record);
      return record.id;
    });
    return this.exports.get(userId, id);
  }

  private async quote(database: Queryable, { userId, plan, keyId }: Caller, request: ExportRequestDto): Promise<Quote> {
    const sources = await findSources(database, userId, request.tracks);
    const seconds = sources.reduce((sum, { asset }) => sum + (asset.durationSeconds ?? 0), 0);
    const limit = this.config.EXPORT_MAX_DURATION_SECONDS;
    if (seconds > limit) {
      const [minutes, most] = [Math.ceil(seconds / 60), Math.floor(limit / 60)];
      throw new StemhouseError(
        'too_long',
        `These tracks last ${minutes} minutes, and an export holds ${most}. Split it.`,
      );
    }

    const separates = ({ request: { stem } }: ExportSource): boolean =>
      request.options.channels === 'separate' && !stem;
    const assets = new Map(sources.filter(separates).map(({ asset }) => [asset.id, asset]));
    const finishedJobs = await findInstrumentalJobs(database, [...assets.keys()]);
    const prices = new Map<string, number>();
    let terms: SeparationTerms | undefined;
    const unseparated = [...assets.values()].filter(({ id }) => !finishedJobs.has(id));
    if (unseparated.length > 0) {
      const fleet = await this.fleet.current(database);
      const options = separationOptionsSchema.parse({ stems: 2, format: 'flac' });
      for (const asset of unseparated) prices.set(asset.id, this.jobs.price(asset, options, fleet).credits);
      const { maxUnfinishedJobs } = limitsOf(plan, this.config);
      terms = { options, plan: fleet.plan(options), maxUnfinishedJobs, keyId };
    }

    const unbilled = new Set(prices.keys());
    const tracks = planExport(sources, request.options, listedTracks(request)).map((track) => {
      if (!separates(track)) return { ...track, jobId: track.request.job_id, jobPrice: undefined, credits: 0 };
      const { id } = track.asset;
      const jobPrice = prices.get(id);
      return { ...track, jobId: finishedJobs.get(id), jobPrice, credits: unbilled.delete(id) ? (jobPrice ?? 0) : 0 };
    });
    return { tracks, credits: tracks.reduce((sum, track) => sum + track.credits, 0), terms };
  }

  private async assertRoom(transaction: Transaction, userId: string): Promise<void> {
    const most = this.config.EXPORT_MAX_UNFINISHED;
    if ((await transaction.export.count({ where: { userId, status: { in: [...UNFINISHED_STATUSES] } } })) < most)
      return;
    const message = `You can have ${most} unfinished exports at once. Wait for one, or cancel one.`;
    throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: BUSY_RETRY_SECONDS });
  }
}
