import { Module } from '@nestjs/common';
import { ModelsModule } from '../models/models.module.ts';
import { OutgoingModule } from '../outgoing/outgoing.module.ts';
import { JobCreationService } from './job-creation.service.ts';
import { JobEventsService } from './job-events.service.ts';
import { JobsController } from './jobs.controller.ts';
import { JobsService } from './jobs.service.ts';

@Module({
  imports: [ModelsModule, OutgoingModule],
  controllers: [JobsController],
  providers: [JobCreationService, JobEventsService, JobsService],
  exports: [JobCreationService, JobsService],
})
export class JobsModule {}
