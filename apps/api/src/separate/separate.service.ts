import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { notFound, StemhouseError, UNFINISHED_STATUSES } from '#domain';
import {
  assertFits,
  assertRefundAllowance,
  assertWithinCap,
  Database,
  isErasedJobKey,
  readCapLeft,
  readRefundedToday,
  readStorageUsage,
  type StorageUsage,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { requestEndSignal } from '../http/request-end.ts';
import { JobCreationService } from '../jobs/job-creation.service.ts';
import { idempotencyConflict, type JobOrder } from '../jobs/job-order.ts';
import type { JobDto } from '../jobs/job.dto.ts';
import { OutgoingHttp } from '../outgoing/outgoing-http.ts';
import { IntakeService } from '../uploads/intake.service.ts';
import { assertSizeAllowed } from '../uploads/upload-limits.ts';
import { AudioReceiver, type AudioSource } from './audio-receiver.service.ts';
import { isForm } from './form-route.ts';
import { IntakeLeases } from './intake-leases.service.ts';
import { FORM_OVERHEAD_BYTES, type FormFields, readForm } from './read-form.ts';
import { Transfer } from './transfer.ts';

/** An order for a file that is not an asset yet. */
export type JobTerms = Omit<JobOrder, 'assetId' | 'idempotencyKey' | 'retryOfId'>;

export interface Call {
  caller: Caller;
  /** If its connection closes before there is a job, nothing is kept. */
  reply: FastifyReply;
  idempotencyKey?: string | undefined;
  /** The upload ticket that the file comes from, which counts against the quota already. */
  ticketId?: string;
}

type FormTerms = JobTerms & { sourceUrl?: string | undefined };

export interface FormRules {
  fileField: string;
  /** Given the fields that come before the file, so that a bad one is refused before the file is sent. */
  checkEarly?: (fields: FormFields) => unknown;
  /** Given all fields. A `sourceUrl` stands in for the file. */
  read: (fields: FormFields) => FormTerms | Promise<FormTerms>;
}

/** How a request is treated, which differs between a new one and a repeat. */
interface Steps<Taken> {
  /** Takes in the request's one source. */
  take: (source: AudioSource) => Promise<Taken>;
  /** Refuses what can be refused without knowing the file. */
  check: (terms: JobTerms) => Promise<void>;
  signal: AbortSignal;
}

type Collect = <Taken>(steps: Steps<Taken>) => Promise<{ terms: JobTerms; taken: Taken }>;

const BUSY_RETRY_SECONDS = 15;
/** Leaves a stopping replica the time to answer and to clean up. */
const STOP_GRACE_MS = 10_000;

const busy = (message: string): StemhouseError =>
  new StemhouseError('service_unavailable', `${message} Nothing was charged. Try again.`, {
    retryAfterSeconds: BUSY_RETRY_SECONDS,
  });

/** From bytes to a job in one request. Unless a job comes of it, no object, asset or charge is left. */
@Injectable()
export class SeparateService implements BeforeApplicationShutdown {
  private readonly stopping = new AbortController();

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly outgoing: OutgoingHttp,
    private readonly receiver: AudioReceiver,
    private readonly leases: IntakeLeases,
    private readonly intake: IntakeService,
    private readonly creation: JobCreationService,
  ) {}

  beforeApplicationShutdown(): void {
    setTimeout(() => this.stopping.abort(busy('The server is restarting.')), STOP_GRACE_MS).unref();
  }

  start(call: Call, source: AudioSource, terms: JobTerms): Promise<JobDto> {
    return this.run(call, 0, async ({ take, check }) => {
      await check(terms);
      return { terms, taken: await take(source) };
    });
  }

  /** For a route marked `@StreamsForm()`. */
  async startFromForm(call: Call, { fileField, checkEarly, read }: FormRules): Promise<JobDto> {
    const request = call.reply.request.raw;
    if (!isForm(request)) throw new StemhouseError('unsupported_content_type', 'Send a multipart form.');
    const leastFileBytes = Math.max(0, Number(request.headers['content-length'] ?? 0) - FORM_OVERHEAD_BYTES);
    if (leastFileBytes > 0) assertSizeAllowed(leastFileBytes, call.caller.plan, this.config);

    return this.run(call, leastFileBytes, async ({ take, check, signal }) => {
      const { fields, file } = await readForm(request, {
        fileField,
        signal,
        onFile(part, fieldsSoFar) {
          checkEarly?.(fieldsSoFar);
          return take({ kind: 'stream', ...part });
        },
      });
      const { sourceUrl, ...terms } = await read(fields);
      await check(terms);
      if (file !== undefined && sourceUrl === undefined) return { terms, taken: file };
      if (file === undefined && sourceUrl !== undefined) {
        return { terms, taken: await take({ kind: 'url', url: sourceUrl }) };
      }
      const fault = file === undefined ? 'Required. Send the file in this field' : 'Send a file or a URL, not both';
      throw new StemhouseError('invalid_request', `${fileField}: ${fault}.`);
    });
  }

  private async checkTerms({ options, webhook }: JobTerms): Promise<void> {
    if (webhook) this.outgoing.check(webhook.url, 'webhook_url');
    await this.creation.checkOptions(options);
  }

  private async run(call: Call, leastFileBytes: number, collect: Collect): Promise<JobDto> {
    const { caller, idempotencyKey } = call;
    const signal = AbortSignal.any([requestEndSignal(call.reply), this.stopping.signal]);
    // Read before the key is looked up, so that a repeat is never refused over what its first request used up.
    const standing = await this.readStanding(caller);
    const storage = await readStorageUsage(this.database.client, caller.userId, this.config, call.ticketId);
    if (await this.earlierAssetId(call)) {
      const { terms, taken } = await this.transfer(caller, signal).during((transfer) =>
        collect({
          take: (source) => this.receiver.fingerprint(source, transfer),
          // The first request passed, even if a model has been removed since.
          check: () => Promise.resolve(),
          signal: transfer.signal,
        }),
      );
      return this.repeat(call, terms, taken);
    }
    // The job went with its file. A late repeat must not pay for another.
    if (idempotencyKey && (await isErasedJobKey(this.database.client, caller.userId, idempotencyKey))) {
      throw notFound('job');
    }
    if (standing.balance <= 0) throw new StemhouseError('insufficient_credits', `Your balance is ${standing.balance}.`);
    assertWithinCap(standing.capLeft);
    assertRefundAllowance(await readRefundedToday(this.database.client, caller.userId), caller.plan, this.config);
    this.creation.assertUnderCap(standing.unfinishedJobs, caller.plan);
    assertFits(storage, leastFileBytes);

    const assetId = await this.leases.open(caller);
    try {
      const { terms, taken } = await this.transfer(caller, signal, storage).during((transfer) =>
        collect({
          take: (source) => this.receiver.store(caller, source, transfer, assetId),
          check: (given) => this.checkTerms(given),
          signal: transfer.signal,
        }),
      );
      await this.leases.register(caller, assetId, taken, call.ticketId);
      await this.awaitProbe(caller, assetId, signal);
      return await this.creation.create(caller, { ...terms, assetId, idempotencyKey }).catch((error: unknown) => {
        const overtaken = error instanceof StemhouseError && error.code === 'idempotency_conflict';
        if (overtaken) return this.repeat(call, terms, taken.fingerprint);
        throw error;
      });
    } finally {
      await this.leases.close(caller.userId, assetId);
    }
  }

  /** With no `storage`, the bytes are not to be kept. */
  private transfer({ plan }: Caller, signal: AbortSignal, storage?: StorageUsage): Transfer {
    return new Transfer(signal, {
      minBytesPerSecond: this.config.SEPARATE_MIN_BYTES_PER_SECOND,
      assertSize: (sizeBytes) => {
        assertSizeAllowed(sizeBytes, plan, this.config);
        if (storage) assertFits(storage, sizeBytes);
      },
    });
  }

  /** The price needs the decoded length, so there can be no job before the probe has ended. */
  private async awaitProbe({ userId }: Caller, assetId: string, signal: AbortSignal): Promise<void> {
    const limitSeconds = this.config.SEPARATE_PROBE_SECONDS;
    const deadline = Date.now() + limitSeconds * 1000;
    while ((await this.intake.awaitProbe(userId, assetId, 1)).status === 'probing') {
      signal.throwIfAborted();
      if (Date.now() > deadline) throw busy(`The file could not be checked within ${limitSeconds} s.`);
    }
    signal.throwIfAborted();
  }

  private async readStanding({
    userId,
    keyId,
  }: Caller): Promise<{ balance: number; unfinishedJobs: number; capLeft: number | null }> {
    const { creditAccount, separationJob } = this.database.client;
    const [{ balance }, unfinishedJobs, capLeft] = await Promise.all([
      creditAccount.findUniqueOrThrow({ where: { userId } }),
      separationJob.count({ where: { userId, status: { in: [...UNFINISHED_STATUSES] } } }),
      readCapLeft(this.database.client, keyId),
    ]);
    return { balance, unfinishedJobs, capLeft };
  }

  private async earlierAssetId({ caller: { userId }, idempotencyKey }: Call): Promise<string | undefined> {
    if (idempotencyKey === undefined) return undefined;
    const where = { userId_idempotencyKey: { userId, idempotencyKey } };
    return (await this.database.client.separationJob.findUnique({ where, select: { assetId: true } }))?.assetId;
  }

  /** The source is compared here, and the rest of the order where any repeated order is. */
  private async repeat(call: Call, terms: JobTerms, fingerprint: string): Promise<JobDto> {
    const assetId = await this.earlierAssetId(call);
    if (!assetId || !(await this.database.client.intake.count({ where: { assetId, fingerprint } }))) {
      throw idempotencyConflict();
    }
    return this.creation.create(call.caller, { ...terms, assetId, idempotencyKey: call.idempotencyKey });
  }
}
