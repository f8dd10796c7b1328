import { Module } from '@nestjs/common';
import { AccountModule } from '../account/account.module.ts';
import { ApiKeysService } from '../api-keys/api-keys.service.ts';
import { BillingModule } from '../billing/billing.module.ts';
import { AuditController } from './audit/audit.controller.ts';
import { AdminJobsController } from './jobs/admin-jobs.controller.ts';
import { AdminJobsService } from './jobs/admin-jobs.service.ts';
import { AdminFilesController } from './media/admin-files.controller.ts';
import { AdminFilesService } from './media/admin-files.service.ts';
import { AdminWorkController } from './media/admin-work.controller.ts';
import { AdminWorkService } from './media/admin-work.service.ts';
import { AdminMetricsController } from './metrics/admin-metrics.controller.ts';
import { AdminMetricsService } from './metrics/admin-metrics.service.ts';
import { CostsService } from './metrics/costs.service.ts';
import { StorageMeterService } from './metrics/storage-meter.service.ts';
import { AdminMoneyController } from './money/admin-money.controller.ts';
import { AdminMoneyService } from './money/admin-money.service.ts';
import { AdminQueueController } from './queue/admin-queue.controller.ts';
import { AdminQueueService } from './queue/admin-queue.service.ts';
import { AccountControlsController } from './users/account-controls.controller.ts';
import { AccountControlsService } from './users/account-controls.service.ts';
import { AdminUsersController } from './users/admin-users.controller.ts';
import { AdminUsersService } from './users/admin-users.service.ts';

@Module({
  imports: [AccountModule, BillingModule],
  controllers: [
    AdminJobsController,
    AdminQueueController,
    AdminUsersController,
    AccountControlsController,
    AdminFilesController,
    AdminWorkController,
    AdminMoneyController,
    AdminMetricsController,
    AuditController,
  ],
  providers: [
    AdminJobsService,
    AdminQueueService,
    AdminUsersService,
    AccountControlsService,
    ApiKeysService,
    AdminFilesService,
    AdminWorkService,
    AdminMoneyService,
    AdminMetricsService,
    CostsService,
    StorageMeterService,
  ],
})
export class AdminModule {}
