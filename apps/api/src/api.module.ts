import { type DynamicModule, Module } from '@nestjs/common';
import type { Logger } from '#platform';
import { AccountModule } from './account/account.module.ts';
import { AdminModule } from './admin/admin.module.ts';
import type { ApiConfig } from './api-config.ts';
import { ApiKeysModule } from './api-keys/api-keys.module.ts';
import { AuthModule } from './auth/auth.module.ts';
import { BillingModule } from './billing/billing.module.ts';
import { CompatModule } from './compat/compat.module.ts';
import { ExportsModule } from './exports/exports.module.ts';
import { HealthModule } from './health/health.module.ts';
import { HousekeepingModule } from './housekeeping/housekeeping.module.ts';
import { JobsModule } from './jobs/jobs.module.ts';
import { LibraryModule } from './library/library.module.ts';
import { MetricsModule } from './metrics/metrics.module.ts';
import { OutputsModule } from './outputs/outputs.module.ts';
import { PlatformModule } from './platform.module.ts';
import { SeparateModule } from './separate/separate.module.ts';
import { SamplePacksModule } from './sample-packs/sample-packs.module.ts';
import { UploadsModule } from './uploads/uploads.module.ts';
import { UsageModule } from './usage/usage.module.ts';
import { WebhooksModule } from './webhooks/webhooks.module.ts';

@Module({
  imports: [
    UploadsModule,
    JobsModule,
    SeparateModule,
    WebhooksModule,
    OutputsModule,
    SamplePacksModule,
    ExportsModule,
    LibraryModule,
    AccountModule,
    UsageModule,
    BillingModule,
    ApiKeysModule,
    AuthModule,
    AdminModule,
    CompatModule,
    HealthModule,
    HousekeepingModule,
    MetricsModule,
  ],
})
export class ApiModule {
  static with(config: ApiConfig, logger: Logger): DynamicModule {
    return { module: ApiModule, imports: [PlatformModule.with(config, logger)] };
  }
}
