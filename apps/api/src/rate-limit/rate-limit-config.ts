import { z } from 'zod';
import { positiveInteger } from '#platform';

const limit = (): z.ZodCoercedNumber => positiveInteger().max(1_000_000_000);

export const rateLimitConfigShape = {
  RATE_LIMIT_WINDOW_SECONDS: positiveInteger().max(86_400).default(60).describe('The period of the rate limits.'),
  RATE_LIMIT_USER: limit().default(3000).describe("Requests in a period, over all of one user's keys and sessions."),
  RATE_LIMIT_ANONYMOUS: limit().default(600).describe('Requests to public routes in a period, from one address.'),
  RATE_LIMIT_AUTH_FAILURES: limit()
    .default(300)
    .describe('Requests with missing or wrong credentials in a period, from one address.'),
  RATE_LIMIT_FREE_SHARE: limit()
    .default(12)
    .describe(
      'Reads a second that free plans share on each replica while paying users are served, beyond 1 for each user. A write counts as 4, and the excess waits.',
    ),
  TRUST_PROXY: z.coerce
    .number({ error: 'must be the number of proxies, such as 1' })
    .int()
    .min(0)
    .max(10)
    .default(0)
    .describe('How many proxies in front of the API add to `X-Forwarded-For`: 1 behind a load balancer.'),
};
