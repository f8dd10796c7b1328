import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type Plan, StemhouseError } from '#domain';

/** The authenticated user behind one request. */
export interface Caller {
  userId: string;
  plan: Plan;
  isAdmin: boolean;
  isSuspended: boolean;
  requestId: string;
  /** Absent for a session. */
  keyId?: string | undefined;
  /** True for an API key with a spending cap. */
  isCapped?: boolean | undefined;
}

/** A capped key is for someone who is trusted with so many credits, and not with the account. */
export function assertUncapped({ isCapped }: Caller, action: string): void {
  if (!isCapped) return;
  throw new StemhouseError(
    'forbidden',
    `A key with a spending cap cannot ${action}. Sign in, or use a key without one.`,
  );
}

declare module 'fastify' {
  interface FastifyRequest {
    caller?: Caller;
  }
}

export const CurrentCaller = createParamDecorator((_data: unknown, context: ExecutionContext): Caller => {
  const { caller } = context.switchToHttp().getRequest<FastifyRequest>();
  if (!caller) throw new Error('A public route has no caller.');
  return caller;
});
