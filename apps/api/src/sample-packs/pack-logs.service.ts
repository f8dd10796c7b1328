import { Injectable } from '@nestjs/common';
import { notFound } from '#domain';
import { Database, readPackLog, type StoredPackLog } from '#platform';
import type { Thread } from '../threads/thread.ts';
import { ThreadsService } from '../threads/threads.service.ts';
import { findAnalysedPack } from './pack-lookup.ts';

@Injectable()
export class PackLogsService {
  constructor(
    private readonly database: Database,
    private readonly threads: ThreadsService,
  ) {}

  /** Hands a user's log, with a thread to work on it, to `work`. */
  async open<Result>(
    userId: string,
    packId: string,
    work: (log: StoredPackLog, thread: Thread) => Promise<Result>,
  ): Promise<Result> {
    await findAnalysedPack(this.database.client, userId, packId);
    return this.threads.inTurn(userId, async (thread) => {
      const log = await readPackLog(this.database, packId);
      if (!log) throw notFound('sample pack');
      return work(log, thread);
    });
  }
}
