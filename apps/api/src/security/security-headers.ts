import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { LinkSigner } from '#platform';

const DATA_PATH = /^\/((v\d+|compat)\/|(health|ready|openapi\.json)($|\?))/;
const DOCS_PATH = /^\/docs($|[/?])/;

const DATA_POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** Swagger UI needs inline styles. Inline scripts are allowed nowhere. */
const DOCS_POLICY = [
  DATA_POLICY,
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
].join('; ');

function appPolicy(storageOrigins: string[]): string {
  const audioSources = ["'self'", 'blob:', ...storageOrigins].join(' ');
  return [
    DATA_POLICY,
    "script-src 'self' 'wasm-unsafe-eval'",
    "worker-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "manifest-src 'self'",
    "img-src 'self' data: blob:",
    `connect-src ${audioSources}`,
    `media-src ${audioSources}`,
  ].join('; ');
}

/** The policy follows the path and not the content type: a 304 has none, yet its headers replace the cached page's. */
async function policyFor({ url, log }: FastifyRequest, links: LinkSigner): Promise<string> {
  if (DATA_PATH.test(url)) return DATA_POLICY;
  if (DOCS_PATH.test(url)) return DOCS_POLICY;
  try {
    // Finding the origin takes AWS credentials, so it waits for the first page instead of holding up the start.
    return appPolicy([await links.origin()]);
  } catch (error) {
    log.warn({ err: error }, "Storage's address is not known, so this page cannot reach it");
    return appPolicy([]);
  }
}

export function addSecurityHeaders(fastify: FastifyInstance, publicUrl: string, links: LinkSigner): void {
  const always = {
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-resource-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
    ...(new URL(publicUrl).protocol === 'https:' && { 'strict-transport-security': 'max-age=31536000' }),
  };

  fastify.addHook('onRequest', async (request, reply) => {
    void reply.headers(always).header('content-security-policy', await policyFor(request, links));
  });
}
