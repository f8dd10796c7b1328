import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.ts';
import { ModelsModule } from '../models/models.module.ts';
import { ThreadsModule } from '../threads/threads.module.ts';
import { ExportCreationService } from './export-creation.service.ts';
import { ExportsController } from './exports.controller.ts';
import { ExportsService } from './exports.service.ts';

@Module({
  imports: [JobsModule, ModelsModule, ThreadsModule],
  controllers: [ExportsController],
  providers: [ExportCreationService, ExportsService],
})
export class ExportsModule {}
