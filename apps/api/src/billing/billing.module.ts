import { Module } from '@nestjs/common';
import { BillingController } from './billing.controller.ts';
import { CheckoutService } from './checkout.service.ts';
import { PaymentSweepService } from './payment-sweep.service.ts';
import { PurchaseRefundsService } from './purchase-refunds.service.ts';
import { PurchasesService } from './purchases.service.ts';
import { SettlementService } from './settlement.service.ts';
import { StripeGateway } from './stripe.gateway.ts';

@Module({
  controllers: [BillingController],
  providers: [
    StripeGateway,
    SettlementService,
    CheckoutService,
    PurchasesService,
    PurchaseRefundsService,
    PaymentSweepService,
  ],
  exports: [PurchasesService, PurchaseRefundsService],
})
export class BillingModule {}
