import { Module } from '@nestjs/common';
import { FleetService } from './fleet.service.ts';
import { ModelsController } from './models.controller.ts';

@Module({ controllers: [ModelsController], providers: [FleetService], exports: [FleetService] })
export class ModelsModule {}
