import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.ts';
import { AuthenticationService } from './authentication.service.ts';

@Module({ providers: [AuthenticationService, { provide: APP_GUARD, useClass: AccessGuard }] })
export class AuthModule {}
