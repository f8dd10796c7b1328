import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply } from 'fastify';
import { StemhouseError } from '#domain';
import { accountSuspended } from '#platform';
import { type Access, ACCESS_METADATA } from '../http/route.decorator.ts';
import { RateLimitService } from '../rate-limit/rate-limit.service.ts';
import { AuthenticationService, unauthenticated } from './authentication.service.ts';

/** Runs before every handler. A route that declares no access rule serves nobody. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authentication: AuthenticationService,
    private readonly rateLimits: RateLimitService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const access = this.reflector.get<Access | undefined>(ACCESS_METADATA, context.getHandler());
    if (!access) throw new Error(`${context.getHandler().name} has no access rule.`);
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    if (access === 'public') {
      await this.rateLimits.count('anonymous', reply);
      return true;
    }

    const { request } = reply;
    // Credentials are checked first, so that one broken script cannot lock out everyone who shares its address.
    request.caller = await this.authentication.identify(request);
    await this.rateLimits.count(request.caller ? 'user' : 'failure', reply);
    if (!request.caller) throw unauthenticated(request);
    if (request.caller.isSuspended) throw accountSuspended();
    if (access === 'admin' && !request.caller.isAdmin) {
      throw new StemhouseError('forbidden', 'This route is for admins.');
    }
    await this.rateLimits.pace(request.caller, reply);
    return true;
  }
}
