import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.ts';
import { ThreadsModule } from '../threads/threads.module.ts';
import { PackCreationService } from './pack-creation.service.ts';
import { PackExportsController } from './pack-exports.controller.ts';
import { PackExportsService } from './pack-exports.service.ts';
import { PackLogsService } from './pack-logs.service.ts';
import { PackReviewController } from './pack-review.controller.ts';
import { PackReviewService } from './pack-review.service.ts';
import { SamplePacksController } from './sample-packs.controller.ts';
import { SamplePacksService } from './sample-packs.service.ts';

@Module({
  imports: [JobsModule, ThreadsModule],
  controllers: [SamplePacksController, PackReviewController, PackExportsController],
  providers: [PackCreationService, PackExportsService, PackLogsService, PackReviewService, SamplePacksService],
})
export class SamplePacksModule {}
