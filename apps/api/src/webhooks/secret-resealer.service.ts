import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { NIL } from 'uuid';
import { BackgroundLoop, Database, type Logger } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { InjectLogger } from '../platform.module.ts';
import { PLAIN_LABEL, SecretCipher } from './secret-cipher.ts';

interface Row {
  id: string;
  userId: string;
  secret: string;
  /** Null once it no longer signs. */
  previous: string | null;
}

interface Tally {
  rewritten: number;
  unreadable: number;
}

const ID_COLUMNS = { webhook_endpoints: 'id', webhook_account_secrets: 'user_id' };
const BATCH = 200;
const INTERVAL_MS = 300_000;

/**
 * Brings stored secrets under the current key: those from before encryption, and those under a key that is being retired.
 * A migration could not, as it has no key and runs while the release before still reads these rows.
 */
@Injectable()
export class SecretResealer implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly stopping = new AbortController();
  private delay: NodeJS.Timeout | undefined;
  private loop: BackgroundLoop | undefined;
  private wasClean = false;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly cipher: SecretCipher,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { config, logger } = this;
    if (config.STEMHOUSE_ENV === 'production' && config.WEBHOOK_ENCRYPTION_SECRET === undefined) {
      logger.warn(
        'Webhook secrets are encrypted under SESSION_SECRET. Set WEBHOOK_ENCRYPTION_SECRET before you change that.',
      );
    }
    if (config.WEBHOOK_ENCRYPTION_DELAY_SECONDS > 0) this.cipher.isDeferred = await this.nothingIsEncrypted();
    this.delay = setTimeout(() => {
      this.cipher.isDeferred = false;
      this.loop = new BackgroundLoop({
        name: 'webhook secrets',
        intervalMs: INTERVAL_MS,
        logger,
        step: () => this.report(),
      });
    }, config.WEBHOOK_ENCRYPTION_DELAY_SECONDS * 1000);
  }

  async beforeApplicationShutdown(): Promise<void> {
    clearTimeout(this.delay);
    this.stopping.abort();
    await this.loop?.stop();
  }

  async resealAll(): Promise<Tally> {
    const tally = { rewritten: 0, unreadable: 0 };
    for (const [table, id] of Object.entries(ID_COLUMNS)) {
      for (let after: string | undefined = NIL; after !== undefined && !this.stopping.signal.aborted;) {
        const rows: Row[] = await this.database.client.$queryRawUnsafe<Row[]>(
          `SELECT ${id} AS id, user_id AS "userId", secret,
                  CASE WHEN previous_secret_expires_at > now() THEN previous_secret END AS previous
           FROM ${table} WHERE ${id} > $1::uuid AND NOT (starts_with(secret, $2) AND starts_with(COALESCE(previous_secret, $2), $2))
           ORDER BY ${id} LIMIT ${BATCH}`,
          after,
          this.cipher.label,
        );
        for (const row of rows) tally[(await this.reseal(table, id, row)) ? 'rewritten' : 'unreadable']++;
        after = rows[BATCH - 1]?.id;
      }
    }
    return tally;
  }

  /** If so, the release before may still be running, or come back. The API starts without its database, so a doubt encrypts. */
  private async nothingIsEncrypted(): Promise<boolean> {
    const encrypted = await this.database.read`
      SELECT 1 FROM (SELECT secret FROM webhook_endpoints UNION ALL SELECT secret FROM webhook_account_secrets) AS stored
      WHERE NOT starts_with(secret, ${PLAIN_LABEL}) LIMIT 1`.catch(() => undefined);
    return encrypted?.length === 0;
  }

  /** False if a key is missing. The row is then left whole, for when that key comes back. */
  private async reseal(table: string, idColumn: string, { id, userId, secret, previous }: Row): Promise<boolean> {
    const resealed = [secret, previous].map((stored) => {
      const opened = stored && this.cipher.tryOpen(stored, userId);
      return opened && this.cipher.seal(opened, userId);
    });
    if (resealed.includes(undefined)) return false;
    // Matches nothing if its owner has rotated it meanwhile.
    await this.database.client.$executeRawUnsafe(
      `UPDATE ${table} SET secret = $3, previous_secret = $4::text,
         previous_secret_expires_at = CASE WHEN $4::text IS NOT NULL THEN previous_secret_expires_at END
       WHERE ${idColumn} = $1::uuid AND secret = $2`,
      id,
      secret,
      ...resealed,
    );
    return true;
  }

  private async report(): Promise<void> {
    const { rewritten, unreadable } = await this.resealAll();
    if (this.stopping.signal.aborted) return;
    if (unreadable > 0) this.logger.error({ count: unreadable }, 'Webhook secrets cannot be decrypted');
    else if (rewritten > 0 || !this.wasClean)
      this.logger.info({ rewritten }, 'Every webhook secret is stored as the settings ask');
    this.wasClean = unreadable === 0;
  }
}
