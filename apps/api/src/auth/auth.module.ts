import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { RateLimitModule } from '../rate-limit/rate-limit.module.ts';
import { AccessGuard } from './access.guard.ts';
import { AuthController } from './auth.controller.ts';
import { AuthenticationService } from './authentication.service.ts';
import { IdentityProvider } from './identity-provider.ts';
import { SessionCookie } from './session-cookie.ts';
import { SessionsService } from './sessions.service.ts';
import { SignInService } from './sign-in.service.ts';
import { TokenSigner } from './token-signer.ts';

@Module({
  imports: [RateLimitModule],
  controllers: [AuthController],
  providers: [
    AuthenticationService,
    IdentityProvider,
    SessionCookie,
    SessionsService,
    SignInService,
    TokenSigner,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
})
export class AuthModule {}
