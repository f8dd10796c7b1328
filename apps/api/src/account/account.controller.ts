import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import type { Page } from '../http/pagination.ts';
import { Route } from '../http/route.decorator.ts';
import {
  type CreditsDto,
  creditsSchema,
  type LedgerEntryDto,
  ledgerPageSchema,
  type LedgerQuery,
  ledgerQuerySchema,
  type PricingDto,
  pricingSchema,
  type ProfileDto,
  profileSchema,
} from './account.dto.ts';
import { AccountService } from './account.service.ts';

@ApiTags('Account')
@Controller()
export class AccountController {
  constructor(private readonly account: AccountService) {}

  @Route('GET /v1/me', {
    id: 'getProfile',
    access: 'user',
    summary: 'Your profile, plan and limits',
    answers: { 200: { description: 'The profile.', schema: profileSchema } },
  })
  profile(@CurrentCaller() caller: Caller): Promise<ProfileDto> {
    return this.account.profile(caller);
  }

  @Route('GET /v1/me/credits', {
    id: 'getCredits',
    access: 'user',
    summary: 'Your balance',
    answers: { 200: { description: 'The balance.', schema: creditsSchema } },
  })
  credits(@CurrentCaller() caller: Caller): Promise<CreditsDto> {
    return this.account.credits(caller.userId);
  }

  @Route('GET /v1/me/credits/ledger', {
    id: 'listLedgerEntries',
    access: 'user',
    summary: 'Every change to your balance',
    answers: { 200: { description: 'Entries, newest first.', schema: ledgerPageSchema } },
  })
  ledger(
    @CurrentCaller() caller: Caller,
    @Query({ schema: ledgerQuerySchema }) query: LedgerQuery,
  ): Promise<Page<LedgerEntryDto>> {
    return this.account.ledger(caller.userId, query);
  }

  @Route('GET /v1/pricing', {
    id: 'getPricing',
    access: 'public',
    summary: 'Prices, plan limits and retention',
    answers: { 200: { description: 'What this service has configured.', schema: pricingSchema } },
  })
  pricing(): PricingDto {
    return this.account.pricing();
  }
}
