import { Injectable } from '@nestjs/common';
import { MAX_ENSEMBLE_MODELS, type SeparationOptions, StemhouseError } from '#domain';
import { Database } from '#platform';
import type { Caller } from '../../auth/caller.ts';
import { isUuid } from '../../http/parameters.ts';
import { parseInput } from '../../http/parse-input.ts';
import { JobCreationService } from '../../jobs/job-creation.service.ts';
import { type JobOrder, termsOf } from '../../jobs/job-order.ts';
import { JobsService } from '../../jobs/jobs.service.ts';
import { FleetService } from '../../models/fleet.service.ts';
import { type Call, SeparateService } from '../../separate/separate.service.ts';
import { optionsOfForm } from './form-to-options.ts';
import { separationFormSchema } from './separation-form.ts';
import type { Task } from './task.dto.ts';

/** A task's later jobs are found by these idempotency keys, so a task needs no table. */
const laterJobKey = (taskId: string, index: number): string => `audio-separator:${taskId}:${index}`;

@Injectable()
export class TasksService {
  constructor(
    private readonly database: Database,
    private readonly fleet: FleetService,
    private readonly separate: SeparateService,
    private readonly creation: JobCreationService,
    private readonly jobs: JobsService,
  ) {}

  async submit(call: Call): Promise<Task> {
    const fleet = await this.fleet.current();
    const { job_id } = await this.separate.startFromForm(call, {
      fileField: 'file',
      checkEarly: (fields) => optionsOfForm(parseInput(separationFormSchema, fields), fleet),
      read: (fields) => {
        const [config, ...later] = optionsOfForm(parseInput(separationFormSchema, fields), fleet);
        return { ...termsOf({ config }), onBooked: this.booking(call.caller, later) };
      },
    });
    return this.read(call.caller.userId, job_id);
  }

  /** Undefined for an id that is unknown or someone else's. */
  async find(userId: string, id: string): Promise<Task | undefined> {
    if (!isUuid(id)) return undefined;
    try {
      return await this.read(userId, id.toLowerCase());
    } catch (error) {
      if (error instanceof StemhouseError && error.code === 'not_found') return undefined;
      throw error;
    }
  }

  private async read(userId: string, id: string): Promise<Task> {
    const first = await this.jobs.find(userId, id);
    const keys = Array.from({ length: MAX_ENSEMBLE_MODELS }, (_, index) => laterJobKey(id, index));
    const later = await this.database.client.separationJob.findMany({
      where: { userId, assetId: first.assetId, idempotencyKey: { in: keys } },
      select: { id: true },
      orderBy: { idempotencyKey: 'asc' },
    });
    return [first, ...(await Promise.all(later.map((job) => this.jobs.find(userId, job.id))))];
  }

  /** In the first job's transaction, so that either every model is booked or none is. */
  private booking(caller: Caller, later: SeparationOptions[]): JobOrder['onBooked'] {
    return async (transaction, { id, assetId }) => {
      for (const [index, config] of later.entries()) {
        const { balance } = await transaction.creditAccount.findUniqueOrThrow({ where: { userId: caller.userId } });
        const order = { ...termsOf({ config }), assetId, idempotencyKey: laterJobKey(id, index) };
        await this.creation.book(transaction, balance, caller, order).catch((error: unknown) => {
          if (!(error instanceof StemhouseError)) throw error;
          const context = `Each model is a job, and none was started. Counting those before ${config.model ?? ''}:`;
          throw new StemhouseError(error.code, `${context} ${error.message}`, error);
        });
      }
    };
  }
}
