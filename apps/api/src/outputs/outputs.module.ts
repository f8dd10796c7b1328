import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.ts';
import { MixesService } from './mixes.service.ts';
import { OutputsController } from './outputs.controller.ts';
import { OutputsService } from './outputs.service.ts';
import { PreviewsService } from './previews.service.ts';

@Module({
  imports: [JobsModule],
  controllers: [OutputsController],
  providers: [MixesService, OutputsService, PreviewsService],
  exports: [OutputsService],
})
export class OutputsModule {}
