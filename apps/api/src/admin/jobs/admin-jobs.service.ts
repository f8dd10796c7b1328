import { Injectable } from '@nestjs/common';
import { notFound } from '#domain';
import { Database, type Prisma } from '#platform';
import { presentLedgerEntry } from '../../account/account.dto.ts';
import { newestFirst, type Page, toPage } from '../../http/pagination.ts';
import { containing, isUuid } from '../../http/parameters.ts';
import { presentJobSummary } from '../../jobs/job.dto.ts';
import { USER_REF } from '../admin.dto.ts';
import type { AdminJobDetailDto, AdminJobDto, AdminJobsQuery } from './admin-job.dto.ts';

const OWNERS = { asset: true, user: USER_REF } as const;

type OwnedJob = Prisma.SeparationJobGetPayload<{ include: typeof OWNERS }>;

function matching(search: string | undefined): Prisma.SeparationJobWhereInput[] | undefined {
  if (!search) return undefined;
  return isUuid(search)
    ? [{ id: search }, { assetId: search }, { userId: search }]
    : [{ user: { email: containing(search) } }, { asset: { filename: containing(search) } }];
}

function present(job: OwnedJob, attemptCount = 0): AdminJobDto {
  const deleted = job.asset.deletedAt !== null;
  return { ...presentJobSummary(job, job.asset), user: job.user, attempt_count: attemptCount, deleted };
}

@Injectable()
export class AdminJobsService {
  constructor(private readonly database: Database) {}

  async list(query: AdminJobsQuery): Promise<Page<AdminJobDto>> {
    const { client } = this.database;
    const jobs = await client.separationJob.findMany({
      ...newestFirst(query, {
        status: query.status,
        userId: query.user_id,
        errorCode: query.error_code,
        createdAt: { gte: query.created_after, lt: query.created_before },
        OR: matching(query.search),
      }),
      include: OWNERS,
    });
    const tasks = await client.task.findMany({ where: { id: { in: jobs.map(({ id }) => id) } } });
    return toPage(jobs, query, (job) => present(job, tasks.find(({ id }) => id === job.id)?.attempt));
  }

  async detail(id: string): Promise<AdminJobDetailDto> {
    const { job, task } = await this.database.snapshot(async (snapshot) => ({
      job: await snapshot.separationJob.findUnique({
        where: { id },
        include: { ...OWNERS, usage: true, ledgerEntries: { orderBy: { id: 'asc' } } },
      }),
      task: await snapshot.task.findUnique({ where: { id }, include: { attempts: { orderBy: { number: 'asc' } } } }),
    }));
    if (!job) throw notFound('job');
    return {
      ...present(job, task?.attempt),
      request_id: task?.requestId ?? null,
      ledger: job.ledgerEntries.map(presentLedgerEntry),
      attempts: (task?.attempts ?? []).map((attempt) => ({
        number: attempt.number,
        worker_id: attempt.workerId,
        started_at: attempt.startedAt.toISOString(),
        ended_at: attempt.endedAt?.toISOString() ?? null,
        outcome: attempt.outcome,
        error_code: attempt.errorCode,
        error_detail: attempt.errorDetail,
        compute_seconds: job.usage.find((usage) => usage.attempt === attempt.number)?.computeSeconds ?? null,
      })),
    };
  }
}
