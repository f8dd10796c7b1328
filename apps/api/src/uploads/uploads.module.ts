import { Module } from '@nestjs/common';
import { IntakeService } from './intake.service.ts';
import { UploadsController } from './uploads.controller.ts';
import { UploadsService } from './uploads.service.ts';

@Module({ controllers: [UploadsController], providers: [IntakeService, UploadsService], exports: [IntakeService] })
export class UploadsModule {}
