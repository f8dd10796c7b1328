import type { FastifyInstance } from 'fastify';
import type { ApiConfig } from '../api-config.ts';
import { AUDIO_SEPARATOR_PATH } from './audio-separator/audio-separator-errors.ts';
import { STEMSPLIT_PATH } from './stemsplit/stemsplit-errors.ts';

/** python-audio-separator's client has no option for a key, but sends a URL's password as Basic credentials. */
function passwordAsBearer(authorization: string): string {
  const encoded = /^Basic +(\S+)$/i.exec(authorization)?.[1];
  if (!encoded) return authorization;
  // The last part that is not empty, so that a key in the user's place works too.
  return `Bearer ${Buffer.from(encoded, 'base64').toString().split(':').findLast(Boolean) ?? ''}`;
}

/** On each protocol's own paths, puts a key as its clients send it into the form that the access guard reads. */
export function acceptCompatKeys(fastify: FastifyInstance, { STEMHOUSE_ENV }: ApiConfig): void {
  fastify.addHook('onRequest', ({ url, headers }, _reply, done) => {
    const { authorization } = headers;
    if (authorization && url.startsWith(`${AUDIO_SEPARATOR_PATH}/`)) {
      headers.authorization = passwordAsBearer(authorization);
    } else if (authorization && url.startsWith(`${STEMSPLIT_PATH}/`) && STEMHOUSE_ENV !== 'production') {
      // StemSplit's MCP server will not start with a test key, and only production issues live ones.
      headers.authorization = authorization.replace(' sk_live_', ' sk_test_');
    }
    done();
  });
}
