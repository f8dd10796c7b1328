import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { type Access, ACCESS_METADATA } from '../http/route.decorator.ts';
import { AuthenticationService, unauthenticated } from './authentication.service.ts';

/** Runs before every handler. A route that declares no access rule serves nobody. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authentication: AuthenticationService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const access = this.reflector.get<Access | undefined>(ACCESS_METADATA, context.getHandler());
    if (!access) throw new Error(`${context.getHandler().name} has no access rule.`);
    if (access === 'public') return true;

    const request = context.switchToHttp().getRequest<FastifyRequest>();
    request.caller = await this.authentication.identify(request);
    if (!request.caller) throw unauthenticated(request);
    if (access === 'admin' && !request.caller.isAdmin) {
      throw new StemhouseError('forbidden', 'This route is for admins.');
    }
    return true;
  }
}
