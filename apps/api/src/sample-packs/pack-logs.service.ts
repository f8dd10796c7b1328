import { isMarkedAsUntransferable } from 'node:worker_threads';
import { Injectable } from '@nestjs/common';
import { notFound } from '#domain';
import { Database, readPackLog } from '#platform';
import type { ComputationName, InputOf, OutputOf } from '../threads/computations.ts';
import { ThreadsService } from '../threads/threads.service.ts';
import { findAnalysedPack } from './pack-lookup.ts';

type LogComputation = Exclude<ComputationName, 'planTracks'>;

@Injectable()
export class PackLogsService {
  constructor(
    private readonly database: Database,
    private readonly threads: ThreadsService,
  ) {}

  /** Runs a computation on a user's log, in their turn. */
  async compute<Name extends LogComputation>(
    userId: string,
    packId: string,
    name: Name,
    rest: Omit<InputOf<Name>, 'log'>,
  ): Promise<OutputOf<Name>> {
    await findAnalysedPack(this.database.client, userId, packId);
    return this.threads.inTurn(userId, async (thread) => {
      const log = await readPackLog(this.database, packId);
      if (!log) throw notFound('sample pack');
      const handedOver = [...log.analysis, ...log.edits]
        .map(({ buffer }) => buffer)
        .filter((buffer) => !isMarkedAsUntransferable(buffer));
      return thread.compute(name, { ...rest, log }, handedOver);
    });
  }
}
