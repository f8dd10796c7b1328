import { Injectable } from '@nestjs/common';
import { JOB_EVENTS, type JobEvent, notFound, StemhouseError } from '#domain';
import { Database, type Queryable, type WebhookDialect, type WebhookEndpoint, withAccountLock } from '#platform';
import { OutgoingHttp } from '../outgoing/outgoing-http.ts';
import { SecretCipher } from './secret-cipher.ts';
import { newSecret, rotated } from './signing-secrets.ts';

export const MAX_ENDPOINTS = 10;

interface NewEndpoint {
  url: string;
  events: readonly JobEvent[];
  dialect: WebhookDialect;
  description?: string | undefined;
}

export async function findOwnEndpoint(database: Queryable, userId: string, id: string): Promise<WebhookEndpoint> {
  const endpoint = await database.webhookEndpoint.findUnique({ where: { id, userId } });
  if (!endpoint) throw notFound('webhook');
  return endpoint;
}

/** URLs that hear of all of a user's jobs. */
@Injectable()
export class WebhookEndpointsService {
  constructor(
    private readonly database: Database,
    private readonly outgoing: OutgoingHttp,
    private readonly cipher: SecretCipher,
  ) {}

  async create(userId: string, endpoint: NewEndpoint): Promise<WebhookEndpoint> {
    const url = this.outgoing.check(endpoint.url, 'url').href;
    const events = JOB_EVENTS.filter((event) => endpoint.events.includes(event));
    return withAccountLock(this.database, userId, async (transaction) => {
      if ((await transaction.webhookEndpoint.count({ where: { userId } })) >= MAX_ENDPOINTS) {
        throw new StemhouseError('too_many_webhooks', `You have ${MAX_ENDPOINTS} webhooks. Delete one first.`);
      }
      const secret = newSecret(this.cipher, userId);
      return transaction.webhookEndpoint.create({ data: { ...endpoint, url, events, userId, secret } });
    });
  }

  /** The row itself holds it encrypted. */
  secretOf(endpoint: WebhookEndpoint): string {
    return this.cipher.open(endpoint);
  }

  /** All of them, newest first. */
  list(userId: string): Promise<WebhookEndpoint[]> {
    return this.database.client.webhookEndpoint.findMany({ where: { userId }, orderBy: { id: 'desc' } });
  }

  find(userId: string, id: string): Promise<WebhookEndpoint> {
    return findOwnEndpoint(this.database.client, userId, id);
  }

  /** Its deliveries go with it, sent or not. */
  delete(userId: string, id: string): Promise<void> {
    return withAccountLock(this.database, userId, async (transaction) => {
      await findOwnEndpoint(transaction, userId, id);
      await transaction.webhookEndpoint.delete({ where: { id } });
    });
  }

  rotateSecret(userId: string, id: string, graceSeconds: number): Promise<WebhookEndpoint> {
    return withAccountLock(this.database, userId, async (transaction) => {
      const endpoint = await findOwnEndpoint(transaction, userId, id);
      return transaction.webhookEndpoint.update({ where: { id }, data: rotated(this.cipher, endpoint, graceSeconds) });
    });
  }
}
