import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.ts';
import { ModelsModule } from '../models/models.module.ts';
import { OutgoingModule } from '../outgoing/outgoing.module.ts';
import { UploadsModule } from '../uploads/uploads.module.ts';
import { AudioReceiver } from './audio-receiver.service.ts';
import { IntakeLeases } from './intake-leases.service.ts';
import { SeparateController } from './separate.controller.ts';
import { SeparateService } from './separate.service.ts';

@Module({
  imports: [JobsModule, ModelsModule, OutgoingModule, UploadsModule],
  controllers: [SeparateController],
  providers: [AudioReceiver, IntakeLeases, SeparateService],
  exports: [SeparateService],
})
export class SeparateModule {}
