import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError } from '#domain';
import { creditsSpentBy, Database, issueApiKey, withAccountLock } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { newestFirst, type Page, type PageQuery, toPage } from '../http/pagination.ts';
import { type ApiKeyDto, type CreateApiKeyDto, type NewApiKeyDto, presentApiKey } from './api-key.dto.ts';

/** All of them fit on a list's first page. */
export const MAX_API_KEYS = 20;

@Injectable()
export class ApiKeysService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
  ) {}

  create(userId: string, { name, spending_cap: spendingCap }: CreateApiKeyDto): Promise<NewApiKeyDto> {
    const prefix = this.config.STEMHOUSE_ENV === 'production' ? 'sk_live_' : 'sk_test_';
    return withAccountLock(this.database, userId, async (transaction) => {
      if ((await transaction.apiKey.count({ where: { userId, revokedAt: null } })) >= MAX_API_KEYS) {
        throw new StemhouseError('too_many_api_keys', `You have ${MAX_API_KEYS} API keys. Revoke one first.`);
      }
      const { key, secret } = await issueApiKey(transaction, { userId, name, prefix, spendingCap });
      return { ...presentApiKey(key), key: secret };
    });
  }

  async list(userId: string, query: PageQuery): Promise<Page<ApiKeyDto>> {
    const keys = await this.database.client.apiKey.findMany(newestFirst(query, { userId, revokedAt: null }));
    const spent = await creditsSpentBy(
      this.database.client,
      keys.map(({ id }) => id),
    );
    return toPage(keys, query, (key) => presentApiKey(key, spent.get(key.id)));
  }

  /** Under the account lock, so that no job is booked by the old cap once this has answered. */
  setCap(userId: string, id: string, spendingCap: number | null): Promise<ApiKeyDto> {
    return withAccountLock(this.database, userId, async (transaction) => {
      const where = { id, userId, revokedAt: null };
      const [key] = await transaction.apiKey.updateManyAndReturn({ where, data: { spendingCap } });
      if (!key) throw notFound('API key');
      return presentApiKey(key, (await creditsSpentBy(transaction, [key.id])).get(key.id));
    });
  }

  async revoke(userId: string, id: string): Promise<void> {
    const { count } = await this.database.client.apiKey.updateMany({
      where: { id, userId, revokedAt: null },
      data: { revokedAt: new Date() },
    });
    if (count === 0) throw notFound('API key');
  }
}
