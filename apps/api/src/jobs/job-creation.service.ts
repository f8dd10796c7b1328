import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import {
  assertOptionsFit,
  isFinished,
  notFound,
  noVideo,
  type Plan,
  priceInCredits,
  selectAudio,
  type SeparationOptions,
  separationOptionsSchema,
  type SeparationPlan,
  StemhouseError,
} from '#domain';
import {
  assertRefundAllowance,
  assertStorageRoom,
  assertWithinCap,
  bookJobs,
  Database,
  hasExpired,
  isOutage,
  limitsOf,
  lockIdleAccounts,
  type Logger,
  type NewJob,
  type Transaction,
  webhookOf,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { assetExpired, assetNotReady } from '../library/asset-refusals.ts';
import { assertNotCompanion, findOwnAsset } from '../library/library.service.ts';
import { FleetService } from '../models/fleet.service.ts';
import type { Fleet } from '../models/fleet.ts';
import { presentPlan } from '../models/model.dto.ts';
import { OutgoingHttp } from '../outgoing/outgoing-http.ts';
import { InjectLogger } from '../platform.module.ts';
import {
  confirmRepeat,
  type JobOrder,
  type OrderFacts,
  type PlacedOrder,
  type PricedAsset,
  readOrderFacts,
} from './job-order.ts';
import type { JobDto, QuoteDto } from './job.dto.ts';
import { JobsService } from './jobs.service.ts';
import { type BatchOutcomes, OrderBatches } from './order-batches.ts';

const CAP_RETRY_SECONDS = 15;

const countCredits = (count: number): string => `${count} ${count === 1 ? 'credit' : 'credits'}`;

/** The only place where a job is made and paid for. */
@Injectable()
export class JobCreationService {
  private readonly batches = new OrderBatches<PlacedOrder>(
    (orders) => this.bookTogether(orders),
    (order) => this.bookAlone(order),
  );

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly jobs: JobsService,
    private readonly fleet: FleetService,
    private readonly outgoing: OutgoingHttp,
  ) {}

  async quote({ userId }: Caller, order: JobOrder): Promise<QuoteDto> {
    const { client } = this.database;
    const asset = await findOwnAsset(client, userId, order.assetId);
    const { credits, plan, selectedSeconds } = this.price(asset, order.options, await this.fleet.current());
    const { balance } = await client.creditAccount.findUniqueOrThrow({ where: { userId } });
    return { credits, balance, duration_seconds: selectedSeconds, ...presentPlan(plan) };
  }

  /** Refuses options that the fleet could not run on any file. For callers that have no asset yet. */
  async checkOptions(options: SeparationOptions): Promise<SeparationPlan> {
    return (await this.fleet.current()).plan(options);
  }

  async create(caller: Caller, order: JobOrder): Promise<JobDto> {
    const { userId, requestId } = caller;
    if (order.webhook) this.outgoing.check(order.webhook.url, 'webhook_url');
    const id = await (order.onBooked
      ? this.bookAlone({ caller, order })
      : this.batches.book(userId, { caller, order }));
    this.logger.info({ request_id: requestId, job_id: id }, 'Job accepted');
    return this.jobs.get(userId, id);
  }

  /** For a caller that holds the account lock, and makes something else in the same transaction. Returns the job's id. */
  async book(transaction: Transaction, balance: number, caller: Caller, order: JobOrder): Promise<string> {
    const [facts] = (await readOrderFacts(transaction, [{ caller, order }])) as [OrderFacts];
    const { id, job } = await this.decide(transaction, { caller, order }, balance, facts);
    if (!job) return id;
    await bookJobs(transaction, [job]);
    await order.onBooked?.(transaction, job);
    return id;
  }

  async retry(caller: Caller, id: string, idempotencyKey: string | undefined): Promise<JobDto> {
    const job = await this.jobs.find(caller.userId, id);
    if (!isFinished(job.status)) {
      throw new StemhouseError('invalid_state', `This job is still ${job.status}. Wait for it, or cancel it first.`);
    }
    const options = separationOptionsSchema.parse(job.options);
    return this.create(caller, {
      assetId: job.assetId,
      options,
      idempotencyKey,
      retryOfId: id,
      webhook: webhookOf(job),
    });
  }

  /** Also refuses every job that could not succeed, so that it is never charged. */
  price(
    asset: PricedAsset,
    options: SeparationOptions,
    fleet: Fleet,
  ): { credits: number; plan: SeparationPlan; selectedSeconds: number } {
    assertNotCompanion(asset);
    if (asset.durationSeconds === null) throw assetNotReady(asset);
    if (hasExpired(asset)) throw assetExpired();
    const { durationSeconds, sampleRate, channels } = selectAudio(asset, options);
    assertOptionsFit(options, { sampleRate, channels });
    if (options.video && asset.hasVideo === false) throw noVideo();
    const plan = fleet.plan(options);
    return {
      credits: priceInCredits(this.config.PRICE_TIERS, durationSeconds, plan.passes),
      plan,
      selectedSeconds: durationSeconds,
    };
  }

  assertUnderCap(unfinished: number, plan: Plan): void {
    const { maxUnfinishedJobs } = limitsOf(plan, this.config);
    if (unfinished >= maxUnfinishedJobs) {
      const message = `The ${plan} plan allows ${maxUnfinishedJobs} unfinished jobs at once. Wait for one, or cancel one.`;
      throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: CAP_RETRY_SECONDS });
    }
  }

  private bookAlone({ caller, order }: PlacedOrder): Promise<string> {
    return withAccountLock(this.database, caller.userId, (transaction, balance) =>
      this.book(transaction, balance, caller, order),
    );
  }

  /** Leaves out an order whose account is locked, so that users still never wait for each other. */
  private async bookTogether(orders: PlacedOrder[]): Promise<BatchOutcomes> {
    const attempt = { reachedCommit: false };
    try {
      return await this.database.transaction(async (transaction) => {
        const balances = await lockIdleAccounts(
          transaction,
          orders.map(({ caller }) => caller.userId),
        );
        const facts = await readOrderFacts(transaction, orders);
        const [jobs, outcomes]: [NewJob[], BatchOutcomes] = [[], []];
        for (const [at, order] of orders.entries()) {
          const balance = balances.get(order.caller.userId);
          if (balance === undefined) continue;
          try {
            const { id, job } = await this.decide(transaction, order, balance, facts[at] as OrderFacts);
            if (job) jobs.push(job);
            outcomes[at] = { status: 'fulfilled', value: id };
          } catch (reason) {
            if (!(reason instanceof StemhouseError)) throw reason;
            outcomes[at] = { status: 'rejected', reason };
          }
        }
        if (jobs.length > 0) await bookJobs(transaction, jobs);
        attempt.reachedCommit = true;
        return outcomes;
      });
    } catch (error) {
      // A commit that reports an error may have succeeded. Any earlier error wrote nothing, and may be one order's alone.
      if (attempt.reachedCommit || isOutage(error)) throw error;
      return [];
    }
  }

  /** Throws the refusal. A repeated order has an id and no new job. */
  private async decide(
    transaction: Transaction,
    { caller, order }: PlacedOrder,
    balance: number,
    facts: OrderFacts,
  ): Promise<{ id: string; job?: NewJob }> {
    const { userId, plan, requestId, keyId } = caller;
    if (facts.earlierJobId) return { id: await confirmRepeat(transaction, facts.earlierJobId, order) };
    if (!facts.asset) throw notFound('asset');

    const fleet = await this.fleet.current(transaction, facts.fleetRevision);
    const priced = this.price(facts.asset, order.options, fleet);
    const { credits } = priced;
    if (credits > balance) {
      const message = `This job costs ${countCredits(credits)} and your balance is ${balance}.`;
      throw new StemhouseError('insufficient_credits', message, { requiredCredits: credits });
    }
    assertWithinCap(facts.capLeft, credits);
    assertRefundAllowance(facts.refundedSeconds, plan, this.config);
    this.assertUnderCap(facts.unfinishedJobs, plan);
    if (order.options.video || order.options.stem_file) {
      await assertStorageRoom(transaction, { userId, sizeBytes: 0 }, this.config);
    }
    const id = uuidV7();
    return { id, job: { ...order, id, userId, ...priced, requestId, keyId } };
  }
}
