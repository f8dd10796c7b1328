import { Module } from '@nestjs/common';
import { ThreadsService } from './threads.service.ts';

@Module({ providers: [ThreadsService], exports: [ThreadsService] })
export class ThreadsModule {}
