import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { StemhouseError } from '#domain';
import manifest from '#package.json' with { type: 'json' };
import { Database, MessageQueues, ObjectStorage } from '#platform';
import { Route } from '../http/route.decorator.ts';

const CHECK_TIMEOUT_MS = 3_000;

const healthSchema = z.object({ status: z.literal('ok'), version: z.string() });

const readinessSchema = z.object({
  status: z.enum(['ok', 'degraded']),
  checks: z.object({ database: z.boolean(), storage: z.boolean(), queue: z.boolean() }),
});

@ApiTags('Health')
@Controller()
export class HealthController {
  constructor(
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly queues: MessageQueues,
  ) {}

  @Route('GET /health', {
    id: 'getHealth',
    access: 'public',
    summary: 'Is the process alive?',
    answers: { 200: { description: 'It is.', schema: healthSchema } },
  })
  health(): z.infer<typeof healthSchema> {
    return { status: 'ok', version: manifest.version };
  }

  @Route('GET /ready', {
    id: 'getReadiness',
    access: 'public',
    summary: 'Can it serve requests?',
    description: 'Without Postgres the answer is 503. Without S3 or SQS most routes still work, so it is `degraded`.',
    answers: { 200: { description: 'It can.', schema: readinessSchema } },
  })
  async ready(): Promise<z.infer<typeof readinessSchema>> {
    const signal = AbortSignal.timeout(CHECK_TIMEOUT_MS);
    const [database, storage, queue] = await Promise.all([
      succeeds(this.database.ping()),
      succeeds(this.storage.ping(signal)),
      succeeds(this.queues.named('separation').depth(signal)),
    ]);
    if (!database) throw new StemhouseError('service_unavailable', 'The database is not answering.');
    return { status: storage && queue ? 'ok' : 'degraded', checks: { database, storage, queue } };
  }
}

function succeeds(check: Promise<unknown>): Promise<boolean> {
  return check.then(
    () => true,
    () => false,
  );
}
