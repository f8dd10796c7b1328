import { Readable } from 'node:stream';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { isFinished, StemhouseError } from '#domain';
import { callSignal, pause } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { JobDto } from './job.dto.ts';
import { JobsService } from './jobs.service.ts';

const POLL_MS = 500;
/** Well inside a load balancer's idle limit. */
const KEEP_ALIVE_MS = 15_000;
const RETRY_SECONDS = 5;

/** Server-sent events. They are read from Postgres, so any replica can serve any job. */
@Injectable()
export class JobEventsService implements BeforeApplicationShutdown {
  private readonly stopping = new AbortController();
  private readonly openByUser = new Map<string, number>();

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly jobs: JobsService,
  ) {}

  async open(userId: string, id: string): Promise<Readable> {
    // Read before any header is sent, so that a wrong id is a plain 404.
    const first = await this.jobs.get(userId, id);
    const open = this.openByUser.get(userId) ?? 0;
    // The rate limit counts a stream once, however long it goes on reading.
    if (open >= this.config.JOB_STREAMS_PER_USER) {
      const message = `You have ${open} progress streams open, which is the limit. Close some, or poll the jobs.`;
      throw new StemhouseError('rate_limited', message, { retryAfterSeconds: RETRY_SECONDS });
    }
    callSignal()?.throwIfAborted();
    this.count(userId, 1);
    callSignal()?.addEventListener('abort', () => this.count(userId, -1));
    return Readable.from(this.follow(userId, first, callSignal(this.stopping.signal)));
  }

  beforeApplicationShutdown(): void {
    this.stopping.abort();
  }

  private count(userId: string, change: number): void {
    const open = (this.openByUser.get(userId) ?? 0) + change;
    if (open > 0) this.openByUser.set(userId, open);
    else this.openByUser.delete(userId);
  }

  private async *follow(userId: string, first: JobDto, ended?: AbortSignal): AsyncGenerator<string> {
    let job: JobDto | undefined = first;
    let sentState = '';
    let sentAt = 0;
    while (job && !ended?.aborted) {
      const state = `${job.status} ${job.progress} ${String(job.queue_position)}`;
      if (state !== sentState || Date.now() - sentAt > KEEP_ALIVE_MS) {
        yield state === sentState ? ': waiting\n\n' : `data: ${JSON.stringify(job)}\n\n`;
        [sentState, sentAt] = [state, Date.now()];
      }
      if (isFinished(job.status)) return;
      await pause(POLL_MS, ended);
      // If the job is deleted or the database is away, the stream ends and the client's next request says why.
      job = await this.jobs.get(userId, first.job_id).catch(() => undefined);
    }
  }
}
