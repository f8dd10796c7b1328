import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError, TEST_EVENT } from '#domain';
import { Database, type Queryable, queueWebhookEvent, type WebhookAttempt, withAccountLock } from '#platform';
import { newestFirst, type Page, toPage } from '../http/pagination.ts';
import {
  type DeliveriesQuery,
  type DeliveryDto,
  type LoggedDelivery,
  presentDelivery,
  WITH_ATTEMPTS,
} from './delivery.dto.ts';
import { findOwnEndpoint } from './webhook-endpoints.service.ts';

const MAX_ATTEMPTS = 50;
/** A page can have 5,000 attempts, which Prisma would read in one long turn of the event loop. */
const DELIVERIES_PER_READ = 10;

async function findOwnDelivery(database: Queryable, userId: string, id: string): Promise<LoggedDelivery> {
  const delivery = await database.webhookDelivery.findUnique({ where: { id, userId }, include: WITH_ATTEMPTS });
  if (!delivery) throw notFound('delivery');
  return delivery;
}

/** The delivery log, and what users may add to it. */
@Injectable()
export class WebhookDeliveriesService {
  constructor(private readonly database: Database) {}

  list(userId: string, query: DeliveriesQuery): Promise<Page<DeliveryDto>> {
    return this.database.snapshot(async (snapshot) => {
      const deliveries = await snapshot.webhookDelivery.findMany(
        newestFirst(query, { userId, endpointId: query.webhook_id, jobId: query.job_id, status: query.status }),
      );
      const attempts: WebhookAttempt[] = [];
      for (let at = 0; at < deliveries.length; at += DELIVERIES_PER_READ) {
        const where = { deliveryId: { in: deliveries.slice(at, at + DELIVERIES_PER_READ).map(({ id }) => id) } };
        attempts.push(...(await snapshot.webhookAttempt.findMany({ where, ...WITH_ATTEMPTS.attempts })));
      }
      const attemptsOf = Map.groupBy(attempts, ({ deliveryId }) => deliveryId);
      return toPage(deliveries, query, (delivery) =>
        presentDelivery({ ...delivery, attempts: attemptsOf.get(delivery.id) ?? [] }),
      );
    });
  }

  async get(userId: string, id: string): Promise<DeliveryDto> {
    return presentDelivery(await this.database.snapshot((snapshot) => findOwnDelivery(snapshot, userId, id)));
  }

  /** An endpoint has one test on its way at most, so that tests cannot pile up before real events. */
  sendTest(userId: string, endpointId: string): Promise<DeliveryDto> {
    return withAccountLock(this.database, userId, async (transaction) => {
      const endpoint = await findOwnEndpoint(transaction, userId, endpointId);
      const tests = { endpointId, event: TEST_EVENT };
      const pending = await transaction.webhookDelivery.findFirst({
        where: { ...tests, status: 'pending' },
        include: WITH_ATTEMPTS,
      });
      if (pending) return presentDelivery(pending);
      const [queued] = await queueWebhookEvent(transaction, { userId, event: TEST_EVENT, jobId: null }, [endpoint]);
      if (!queued) throw new Error('No delivery was queued.');
      return presentDelivery({ ...queued, attempts: [] });
    });
  }

  /** One more attempt, now. A delivery that is still being retried keeps all of its planned attempts. */
  async redeliver(userId: string, id: string): Promise<DeliveryDto> {
    const { attempts } = await findOwnDelivery(this.database.client, userId, id);
    if (attempts.length >= MAX_ATTEMPTS) {
      throw new StemhouseError('invalid_state', `This delivery has had ${MAX_ATTEMPTS} attempts, which is the limit.`);
    }
    await this.database.client.$executeRaw`
      UPDATE webhook_deliveries
      SET status = 'pending', due_at = date_trunc('milliseconds', now()), retry_step = retry_step - 1
      WHERE id = ${id}::uuid AND lease_id IS NULL AND (due_at IS NULL OR (due_at > now() AND retry_step > 0))`;
    return this.get(userId, id);
  }
}
