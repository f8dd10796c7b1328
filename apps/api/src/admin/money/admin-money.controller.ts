import { Body } from '@nestjs/common';
import { type Caller, CurrentCaller } from '../../auth/caller.ts';
import { IdempotencyKey, Idempotent } from '../../http/parameters.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import {
  type ClawbackDto,
  clawbackSchema,
  type GrantDto,
  type GrantResultDto,
  grantResultSchema,
  grantSchema,
  type RefundDto,
  type RefundResultDto,
  refundResultSchema,
  refundSchema,
} from './admin-money.dto.ts';
import { AdminMoneyService } from './admin-money.service.ts';

@AdminController()
export class AdminMoneyController {
  constructor(private readonly money: AdminMoneyService) {}

  @Route('POST /v1/admin/refunds', {
    id: 'adminRefund',
    access: 'admin',
    summary: "Refund a job's credits, or a purchase",
    description:
      'Safe to repeat. A job is refunded once, ever. To refund the same amount of one purchase a second time, or to ' +
      'try again after a refund failed at the bank, send a new Idempotency-Key.',
    answers: { 200: { description: 'What was refunded.', schema: refundResultSchema } },
    errors: ['not_found', 'invalid_state', 'idempotency_conflict', 'payments_not_configured'],
  })
  @Idempotent()
  refund(
    @CurrentCaller() admin: Caller,
    @Body({ schema: refundSchema }) body: RefundDto,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<RefundResultDto> {
    return this.money.refund(admin, body, idempotencyKey);
  }

  @Route('POST /v1/admin/grants', {
    id: 'adminGrant',
    access: 'admin',
    summary: 'Give a user credits',
    answers: { 201: { description: 'The ledger entry.', schema: grantResultSchema } },
    errors: ['not_found', 'idempotency_conflict'],
  })
  @Idempotent()
  grant(
    @CurrentCaller() admin: Caller,
    @Body({ schema: grantSchema }) body: GrantDto,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<GrantResultDto> {
    return this.money.grant(admin, body, idempotencyKey);
  }

  @Route('POST /v1/admin/clawbacks', {
    id: 'adminTakeBackCredits',
    access: 'admin',
    summary: 'Take credits back from a user',
    description:
      'Safe to repeat. To take the same amount for the same reason a second time, send a new Idempotency-Key.',
    answers: { 201: { description: 'The ledger entry.', schema: grantResultSchema } },
    errors: ['not_found', 'invalid_state', 'idempotency_conflict'],
  })
  @Idempotent()
  takeBack(
    @CurrentCaller() admin: Caller,
    @Body({ schema: clawbackSchema }) body: ClawbackDto,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<GrantResultDto> {
    return this.money.takeBack(admin, body, idempotencyKey);
  }
}
