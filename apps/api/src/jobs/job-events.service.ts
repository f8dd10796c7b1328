import { Readable } from 'node:stream';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { isFinished } from '#domain';
import { callSignal, pause } from '#platform';
import type { JobDto } from './job.dto.ts';
import { JobsService } from './jobs.service.ts';

const POLL_MS = 500;
/** Well inside a load balancer's idle limit. */
const KEEP_ALIVE_MS = 15_000;

/** Server-sent events. They are read from Postgres, so any replica can serve any job. */
@Injectable()
export class JobEventsService implements BeforeApplicationShutdown {
  private readonly stopping = new AbortController();

  constructor(private readonly jobs: JobsService) {}

  async open(userId: string, id: string): Promise<Readable> {
    // Read before any header is sent, so that a wrong id is a plain 404.
    const first = await this.jobs.get(userId, id);
    return Readable.from(this.follow(userId, first, callSignal(this.stopping.signal)));
  }

  beforeApplicationShutdown(): void {
    this.stopping.abort();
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
