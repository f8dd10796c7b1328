import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.ts';
import { ModelsModule } from '../models/models.module.ts';
import { SeparateModule } from '../separate/separate.module.ts';
import { WebhooksModule } from '../webhooks/webhooks.module.ts';
import { AudioSeparatorController } from './audio-separator/audio-separator.controller.ts';
import { TasksService } from './audio-separator/tasks.service.ts';
import { CompatErrorFilter } from './compat-error.filter.ts';
import { RelaySlots } from './relay-slots.service.ts';
import { StemSplitErrors } from './stemsplit/stemsplit-errors.ts';
import { StemSplitJobs } from './stemsplit/stemsplit-jobs.service.ts';
import { StemSplitOrders } from './stemsplit/stemsplit-orders.service.ts';
import { StemSplitWebhooks } from './stemsplit/stemsplit-webhooks.service.ts';
import { StemSplitController } from './stemsplit/stemsplit.controller.ts';
import { UploadLinks } from './stemsplit/upload-links.service.ts';
import { UploadTickets } from './stemsplit/upload-tickets.service.ts';

@Module({
  imports: [JobsModule, ModelsModule, SeparateModule, WebhooksModule],
  controllers: [AudioSeparatorController, StemSplitController],
  providers: [
    CompatErrorFilter,
    RelaySlots,
    StemSplitErrors,
    StemSplitJobs,
    StemSplitOrders,
    StemSplitWebhooks,
    TasksService,
    UploadLinks,
    UploadTickets,
  ],
})
export class CompatModule {}
