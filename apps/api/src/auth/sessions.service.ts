import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { StemhouseError } from '#domain';
import {
  accountSuspended,
  BackgroundLoop,
  batchedLookup,
  type CredentialHolder,
  Database,
  type Logger,
  secondsFromNow,
  type Session,
  type Transaction,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { InjectLogger } from '../platform.module.ts';
import { TokenSigner } from './token-signer.ts';

export interface SessionTokens {
  accessToken: string;
  accessSeconds: number;
  refreshToken: string;
  sessionEndsAt: Date;
}

/** For this long a replaced refresh token still works: two tabs may race, or an answer may be lost. */
const GRACE_MS = 30_000;
const DAY_MS = 86_400_000;
const SWEEP_MS = 3_600_000;

const ended = (): StemhouseError => new StemhouseError('unauthorized', 'This session has ended. Sign in again.');

@Injectable()
export class SessionsService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private sweep: BackgroundLoop | undefined;

  private readonly holderOfSession = batchedLookup(
    (ids) => this.database.read<CredentialHolder & { sessionId: string }>`
      SELECT sessions.id AS "sessionId", users.id, issuer, subject, plan, email, email_verified AS "emailVerified",
             suspended_at AS "suspendedAt"
      FROM sessions JOIN users ON users.id = sessions.user_id
      WHERE sessions.id = ANY(${ids}::uuid[]) AND expires_at > now() AND deleted_at IS NULL`,
    ({ sessionId }) => sessionId,
  );

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly tokens: TokenSigner,
  ) {}

  onApplicationBootstrap(): void {
    this.sweep = new BackgroundLoop({
      name: 'expired sessions',
      intervalMs: SWEEP_MS,
      logger: this.logger,
      step: () => this.database.client.session.deleteMany({ where: { expiresAt: { lt: new Date() } } }),
    });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.sweep?.stop();
  }

  async open(transaction: Transaction, userId: string): Promise<SessionTokens> {
    return this.issue(await transaction.session.create({ data: { userId, expiresAt: this.endOf(new Date()) } }));
  }

  /** The user behind an access token, in one query. Undefined if the token is bad or its session has ended. */
  async findHolder(accessToken: string): Promise<CredentialHolder | undefined> {
    const claims = await this.tokens.verify('access', accessToken);
    return claims ? this.holderOfSession(claims.sid) : undefined;
  }

  /**
   * Trades a refresh token for new tokens. One that was replaced before the grace period has been copied, and nobody
   * can tell which holder is the owner, so it ends the session for both.
   */
  async refresh(refreshToken: string, { sharedByTabs }: { sharedByTabs: boolean }): Promise<SessionTokens> {
    const claims = await this.tokens.verify('refresh', refreshToken);
    if (!claims) throw ended();
    const { sid: id, generation } = claims;
    if ((await this.holderOfSession(id))?.suspendedAt) throw accountSuspended();
    const sessions = this.database.client.session;
    let session = await sessions.findUnique({ where: { id, expiresAt: { gt: new Date() } } });

    // Tabs' requests and answers cross in any order. Turning once in a grace period keeps all within one generation.
    if (session?.generation === generation && !(sharedByTabs && inGrace(session))) {
      const data = { generation: generation + 1, rotatedAt: new Date(), expiresAt: this.endOf(session.createdAt) };
      await sessions.updateMany({ where: { id, generation }, data });
      session = await sessions.findUnique({ where: { id } });
    }
    if (!session) throw ended();
    if (session.generation - generation <= 1 && inGrace(session)) return this.issue(session);

    await sessions.deleteMany({ where: { id } });
    this.logger.warn({ user_id: session.userId }, 'A replaced refresh token was used again, so its session was ended');
    throw ended();
  }

  /** Either kind of token names the session. One that names none changes nothing. */
  async end(kind: 'access' | 'refresh', token: string): Promise<void> {
    const claims = await this.tokens.verify(kind, token);
    if (claims) await this.database.client.session.deleteMany({ where: { id: claims.sid } });
  }

  async endAll(userId: string): Promise<void> {
    await this.database.client.session.deleteMany({ where: { userId } });
  }

  private endOf(signedInAt: Date): Date {
    const { SESSION_IDLE_DAYS, SESSION_MAX_DAYS } = this.config;
    return new Date(
      Math.min(Date.now() + SESSION_IDLE_DAYS * DAY_MS, signedInAt.getTime() + SESSION_MAX_DAYS * DAY_MS),
    );
  }

  private async issue({ id: sid, userId, generation, expiresAt }: Session): Promise<SessionTokens> {
    const accessSeconds = this.config.SESSION_TOKEN_SECONDS;
    return {
      accessToken: await this.tokens.sign('access', { sub: userId, sid }, secondsFromNow(accessSeconds)),
      accessSeconds,
      refreshToken: await this.tokens.sign('refresh', { sid, generation }, expiresAt),
      sessionEndsAt: expiresAt,
    };
  }
}

function inGrace({ rotatedAt }: Session): boolean {
  return rotatedAt !== null && Date.now() - rotatedAt.getTime() < GRACE_MS;
}
