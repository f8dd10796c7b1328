import { Injectable } from '@nestjs/common';
import { Database, hasExpired, type Prisma } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import { listJson } from '../../http/json-bytes.ts';
import type { JobRecord } from '../../jobs/job-records.ts';
import { type JobDto, presentJobSummary } from '../../jobs/job.dto.ts';
import { JobsService } from '../../jobs/jobs.service.ts';
import { inSeconds } from './seconds.ts';
import { type JobExtras, type JobsQuery, presentJob, type Status, type StemSplitJob } from './stemsplit.dto.ts';

const WITH_EXTRAS = {
  asset: { select: { filename: true, durationSeconds: true, sizeBytes: true } },
  stemSplitOrder: { select: { metadata: true } },
} as const;

type JobWithExtras = Prisma.SeparationJobGetPayload<{ include: typeof WITH_EXTRAS }>;

const extrasOf = (job: JobWithExtras | null, outputs: JobExtras['outputs'] = null): JobExtras => ({
  fileSizeBytes: Number(job?.asset.sizeBytes ?? 0),
  metadata: job?.stemSplitOrder?.metadata ?? null,
  outputs,
});

function statusFilter(status: Status): Prisma.SeparationJobWhereInput {
  const kept = { purgedAt: null, expiresAt: { gt: new Date() } };
  const filters: Record<Status, Prisma.SeparationJobWhereInput> = {
    PENDING: { status: 'queued' },
    PROCESSING: { status: 'processing' },
    COMPLETED: { status: 'completed', ...kept },
    FAILED: { status: { in: ['failed', 'cancelled'] } },
    EXPIRED: { status: 'completed', NOT: kept },
  };
  return filters[status];
}

/** A user's jobs and balance, as StemSplit's clients read them. */
@Injectable()
export class StemSplitJobs {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly jobs: JobsService,
  ) {}

  async get(userId: string, id: string): Promise<StemSplitJob> {
    const job = await this.jobs.find(userId, id);
    const extras = extrasOf(await this.readExtras(id), await this.signOutputs(job));
    return presentJob(presentJobSummary(job, job.asset), extras, this.config.PRICE_TIERS);
  }

  /** For a webhook, whose job can be a sample or one that has been deleted. */
  async translate(job: JobDto): Promise<StemSplitJob> {
    const row = await this.readExtras(job.job_id);
    if (row && Object.keys(job.stems).length > 0) return this.get(row.userId, row.id);
    return presentJob(job, extrasOf(row), this.config.PRICE_TIERS);
  }

  async list(userId: string, { limit, offset, status }: JobsQuery): Promise<Buffer> {
    const { separationJob } = this.database.client;
    const where = { userId, asset: { deletedAt: null }, ...(status && statusFilter(status)) };
    const [rows, total] = await Promise.all([
      separationJob.findMany({ where, include: WITH_EXTRAS, orderBy: { id: 'desc' }, skip: offset, take: limit }),
      separationJob.count({ where }),
    ]);
    const jobs = rows
      .values()
      .map((job) => presentJob(presentJobSummary(job, job.asset), extrasOf(job), this.config.PRICE_TIERS));
    return listJson('jobs', jobs, { pagination: { total, limit, offset, hasMore: offset + limit < total } });
  }

  async balance(userId: string): Promise<object> {
    const { balance } = await this.database.client.creditAccount.findUniqueOrThrow({ where: { userId } });
    const balanceSeconds = inSeconds(balance, this.config.PRICE_TIERS);
    const balanceMinutes = Math.trunc(balanceSeconds / 60);
    return {
      balanceSeconds,
      balanceMinutes,
      balanceFormatted: `${balanceMinutes} ${balanceMinutes === 1 ? 'minute' : 'minutes'}`,
      updatedAt: new Date().toISOString(),
      stemhouseCredits: balance,
    };
  }

  private readExtras(id: string): Promise<JobWithExtras | null> {
    return this.database.client.separationJob.findUnique({ where: { id }, include: WITH_EXTRAS });
  }

  private async signOutputs(job: JobRecord): Promise<JobExtras['outputs']> {
    if (job.status !== 'completed' || hasExpired(job)) return null;
    const outputs = job.tracks.map(async (track) => {
      const { url, expiresAt } = await this.jobs.signStem(job, track);
      return [track.name, { url, expiresAt: expiresAt.toISOString() }] as const;
    });
    return Object.fromEntries(await Promise.all(outputs));
  }
}
