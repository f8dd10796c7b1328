import { Module } from '@nestjs/common';
import { AccountModule } from '../account/account.module.ts';
import { BillingModule } from '../billing/billing.module.ts';
import { AuditController } from './audit/audit.controller.ts';
import { AdminJobsController } from './jobs/admin-jobs.controller.ts';
import { AdminJobsService } from './jobs/admin-jobs.service.ts';
import { AdminMetricsController } from './metrics/admin-metrics.controller.ts';
import { AdminMetricsService } from './metrics/admin-metrics.service.ts';
import { AdminMoneyController } from './money/admin-money.controller.ts';
import { AdminMoneyService } from './money/admin-money.service.ts';
import { AdminQueueController } from './queue/admin-queue.controller.ts';
import { AdminQueueService } from './queue/admin-queue.service.ts';
import { AdminUsersController } from './users/admin-users.controller.ts';
import { AdminUsersService } from './users/admin-users.service.ts';

@Module({
  imports: [AccountModule, BillingModule],
  controllers: [
    AdminJobsController,
    AdminQueueController,
    AdminUsersController,
    AdminMoneyController,
    AdminMetricsController,
    AuditController,
  ],
  providers: [AdminJobsService, AdminQueueService, AdminUsersService, AdminMoneyService, AdminMetricsService],
})
export class AdminModule {}
