import { Module } from '@nestjs/common';
import { JobCreationService } from './job-creation.service.ts';
import { JobEventsService } from './job-events.service.ts';
import { JobsController } from './jobs.controller.ts';
import { JobsService } from './jobs.service.ts';

@Module({
  controllers: [JobsController],
  providers: [JobCreationService, JobEventsService, JobsService],
  exports: [JobCreationService, JobsService],
})
export class JobsModule {}
