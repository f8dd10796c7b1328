import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { StemhouseError } from '#domain';
import { Database, hasExpired, ObjectStorage, originalKey, purgeTicketFile, type UploadTicket } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import { JobCreationService } from '../../jobs/job-creation.service.ts';
import type { JobDto } from '../../jobs/job.dto.ts';
import { type Call, type JobTerms, SeparateService } from '../../separate/separate.service.ts';
import { assertSizeAllowed } from '../../uploads/upload-limits.ts';
import { isStreamingSite, type JobRequest, optionsOfRequest, streamingSiteRefusal } from './stemsplit.dto.ts';
import { UploadTickets } from './upload-tickets.service.ts';

/** What is at a URL can change, so it counts as the same file only for as long as a client may be retrying. */
const URL_REPEAT_MS = 900_000;

/** Turns StemSplit's job requests into ours. Its clients repeat them with no idempotency key, so one is derived. */
@Injectable()
export class StemSplitOrders {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly tickets: UploadTickets,
    private readonly separate: SeparateService,
    private readonly creation: JobCreationService,
  ) {}

  /** Returns the job's id. */
  async place(given: Call, request: JobRequest): Promise<string> {
    const { uploadKey, sourceUrl, fileName, callbackUrl, metadata } = request;
    if (sourceUrl && isStreamingSite(sourceUrl)) throw streamingSiteRefusal();
    const { userId } = given.caller;
    const requestHash = hash('sha256', JSON.stringify(request));
    const earlier = await this.findEarlier(given, requestHash, Boolean(sourceUrl));
    if (earlier?.stands) return earlier.jobId;

    // Requests that race see the same earlier job, so they derive the same key, and a key is booked only once.
    const idempotencyKey = given.idempotencyKey ?? `stemsplit:${requestHash}:${earlier?.jobId ?? 'first'}`;
    const call = { ...given, idempotencyKey };
    const ticket = uploadKey ? await this.tickets.find(userId, uploadKey) : undefined;
    const terms: JobTerms = {
      options: optionsOfRequest(request),
      webhook: callbackUrl ? { url: callbackUrl, dialect: 'stemsplit' } : undefined,
      async onBooked(transaction, { id: jobId, assetId }) {
        await transaction.stemSplitOrder.create({ data: { jobId, userId, requestHash, metadata } });
        if (!ticket) return;
        await transaction.uploadTicket.updateMany({ where: { id: ticket.id }, data: { assetId } });
        await purgeTicketFile(transaction, ticket.id);
      },
    };
    const filename = fileName ?? ticket?.filename;
    const job = ticket
      ? await this.startFromTicket(call, ticket, terms, filename)
      : await this.separate.start(call, { kind: 'url', url: sourceUrl ?? '', filename }, terms);
    return job.job_id;
  }

  /** The latest job of this same request, and whether it still answers it. */
  private async findEarlier(
    { caller: { userId }, idempotencyKey }: Call,
    requestHash: string,
    byUrl: boolean,
  ): Promise<{ jobId: string; stands: boolean } | undefined> {
    const order = await this.database.client.stemSplitOrder.findFirst({
      where: { userId, requestHash, job: { idempotencyKey } },
      include: { job: { include: { asset: true } } },
      orderBy: { jobId: 'desc' },
    });
    if (!order) return undefined;
    const { job } = order;
    const gone = ['failed', 'cancelled'].includes(job.status) || hasExpired(job) || job.asset.deletedAt !== null;
    const stale = byUrl && Date.now() - job.createdAt.getTime() > URL_REPEAT_MS;
    return { jobId: job.id, stands: idempotencyKey !== undefined || !(gone || stale) };
  }

  private async startFromTicket(call: Call, ticket: UploadTicket, terms: JobTerms, filename?: string): Promise<JobDto> {
    const { caller, idempotencyKey } = call;
    const reuse = (assetId: string): Promise<JobDto> =>
      this.creation.create(caller, { ...terms, assetId, idempotencyKey });
    if (ticket.assetId) return reuse(ticket.assetId);
    try {
      return await this.startFromFile({ ...call, ticketId: ticket.id }, originalKey(ticket.id), terms, filename);
    } catch (error) {
      // A request that got there first takes the file away, and leaves its asset.
      const { assetId } = await this.tickets.find(caller.userId, ticket.id);
      if (assetId) return reuse(assetId);
      if (error instanceof StemhouseError && error.code === 'file_too_large') {
        await this.database.transaction((transaction) => purgeTicketFile(transaction, ticket.id));
      }
      throw error;
    }
  }

  private async startFromFile(call: Call, key: string, terms: JobTerms, filename?: string): Promise<JobDto> {
    const sizeBytes = await this.storage.sizeOf(key);
    if (sizeBytes === undefined)
      throw new StemhouseError('invalid_request', 'uploadKey: PUT the file to its URL first.');
    assertSizeAllowed(sizeBytes, call.caller.plan, this.config);
    // As a stream it is known by its content. The SDK uploads anew when it is called again with one Idempotency-Key.
    const bytes = await this.storage.read(key);
    try {
      // It may fail before it has a reader, who then finds the error on it.
      bytes.on('error', () => undefined);
      return await this.separate.start(call, { kind: 'stream', bytes, filename }, terms);
    } finally {
      bytes.destroy();
    }
  }
}
