import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { newestFirst, type Page, toPage } from '../http/pagination.ts';
import {
  type CreditsDto,
  type LedgerEntryDto,
  type LedgerQuery,
  presentLedgerEntry,
  presentLimits,
  type PricingDto,
  type ProfileDto,
} from './account.dto.ts';

@Injectable()
export class AccountService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
  ) {}

  async profile({ userId, isAdmin }: Caller): Promise<ProfileDto> {
    const user = await this.database.client.user.findUniqueOrThrow({ where: { id: userId } });
    const { id, subject, email, name, plan } = user;
    return {
      id,
      subject,
      email,
      email_verified: user.emailVerified,
      name,
      plan,
      is_admin: isAdmin,
      signup_credits_withheld: this.config.SIGNUP_CREDITS > 0 ? user.signupHold : null,
      limits: presentLimits(plan, this.config),
      created_at: user.createdAt.toISOString(),
    };
  }

  credits(userId: string): Promise<CreditsDto> {
    return this.database.client.creditAccount.findUniqueOrThrow({ where: { userId }, select: { balance: true } });
  }

  async ledger(userId: string, query: LedgerQuery): Promise<Page<LedgerEntryDto>> {
    const entries = await this.database.client.ledgerEntry.findMany({
      ...newestFirst(query, { userId }),
      include: { job: { select: { asset: { select: { filename: true, deletedAt: true } } } } },
    });
    return toPage(entries, query, presentLedgerEntry);
  }

  pricing(): PricingDto {
    return {
      tiers: this.config.PRICE_TIERS.map(({ upToSeconds, credits }) => ({ up_to_seconds: upToSeconds, credits })),
      plans: { free: presentLimits('free', this.config), paid: presentLimits('paid', this.config) },
      signup_credits: this.config.SIGNUP_CREDITS,
      original_retention_days: this.config.ORIGINAL_RETENTION_DAYS,
      output_retention_days: this.config.OUTPUT_RETENTION_DAYS,
    };
  }
}
