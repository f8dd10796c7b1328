import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { type ApiConfig, InjectConfig } from '../api-config.ts';

/** Keeps a browser's refresh token where scripts cannot read it. */
@Injectable()
export class SessionCookie {
  private readonly origin: string;
  private readonly name: string;
  private readonly attributes: string;

  constructor(@InjectConfig() { PUBLIC_URL, SESSION_COOKIE_NAME }: ApiConfig) {
    const { origin, protocol } = new URL(PUBLIC_URL);
    const secure = protocol === 'https:';
    this.origin = origin;
    // Browsers let no other host, not even a sibling subdomain, set a `__Host-` cookie. It must have the root path.
    this.name = secure ? `__Host-${SESSION_COOKIE_NAME}` : SESSION_COOKIE_NAME;
    this.attributes = `HttpOnly; SameSite=Strict; ${secure ? 'Secure; Path=/' : 'Path=/v1/auth'}`;
  }

  read(request: FastifyRequest): string | undefined {
    const pair = request.headers.cookie?.split(/;\s*/).find((text) => text.startsWith(`${this.name}=`));
    if (pair === undefined) return undefined;
    this.assertSameOrigin(request);
    return pair.slice(this.name.length + 1);
  }

  write(reply: FastifyReply, refreshToken: string, expiresAt: Date): void {
    const seconds = Math.max(0, Math.floor((expiresAt.getTime() - Date.now()) / 1000));
    void reply.header('set-cookie', `${this.name}=${refreshToken}; Max-Age=${seconds}; ${this.attributes}`);
  }

  clear(reply: FastifyReply): void {
    this.write(reply, '', new Date(0));
  }

  /** SameSite alone would admit other subdomains and ports. A request with neither header is not from a browser. */
  assertSameOrigin({ headers: { origin, 'sec-fetch-site': site } }: FastifyRequest): void {
    if (site === undefined ? origin === undefined || origin === this.origin : site === 'same-origin') return;
    throw new StemhouseError('forbidden', `The session cookie works only for pages at ${this.origin}.`);
  }
}
