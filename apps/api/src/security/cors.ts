import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { z } from 'zod';
import { commaSeparated } from '#platform';

const PREFLIGHT_LIFETIME_SECONDS = 7200;

const originSchema = z.string().transform((text, context) => {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  context.addIssue('must list origins such as https://app.example.com, with no path or wildcard');
  return z.NEVER;
});

export const corsConfigShape = {
  CORS_ORIGINS: commaSeparated(originSchema)
    .default([])
    .describe('Comma-separated origins whose pages may call the API. The bundled web apps need none.'),
};

/** Other origins authenticate by header. Credentials stay off, so the session cookie is never theirs to use. */
export function allowOrigins(app: NestFastifyApplication, origins: string[]): void {
  if (origins.length === 0) return;
  app.enableCors({
    origin: origins,
    methods: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
    exposedHeaders: ['retry-after', 'x-ratelimit-limit', 'x-ratelimit-remaining', 'x-ratelimit-reset', 'x-request-id'],
    maxAge: PREFLIGHT_LIFETIME_SECONDS,
    // Otherwise a stray OPTIONS request is refused in the plugin's words, not in our error format.
    strictPreflight: false,
  });
}
