import { z } from 'zod';
import { commaSeparated, httpUrl, positiveInteger } from '#platform';
import { isPublicHttps, isStrongSecret, type ProductionFault } from '../security/production-rules.ts';

const DEVELOPMENT_SECRET = 'for-development-only';
const LOCAL_PROVIDER_ALIAS = 'urn:stemhouse:local';
const LOCAL_PROVIDER_CLIENT_ID = 'stemhouse-local';

export const authConfigShape = {
  ADMIN_SUBJECTS: commaSeparated(z.string())
    .default([])
    .describe('Comma-separated. A user with one of these subjects at the provider is an admin, whatever their email.'),
  OIDC_ISSUER: httpUrl()
    .optional()
    .describe("The OpenID Connect provider's issuer URL. Required in production; without it only API keys work."),
  OIDC_CLIENT_ID: z.string().optional().describe("This service's client id at the provider."),
  OIDC_CLIENT_SECRET: z.string().optional().describe('Its client secret. Leave unset for a public client.'),
  OIDC_SCOPE: z.string().default('openid email profile').describe('The scopes to ask for, separated by spaces.'),
  OIDC_ISSUER_ALIAS: z
    .string()
    .optional()
    .describe('The issuer under which users are stored. If the provider moves, set this to its first issuer URL.'),
  SESSION_SECRET: z
    .string()
    .default(DEVELOPMENT_SECRET)
    .describe('Signs session tokens. Production needs 32 random characters or more: `openssl rand -base64 32`.'),
  SESSION_EXTRA_SECRETS: commaSeparated(z.string())
    .default([])
    .describe('Comma-separated. Tokens signed with these are accepted too, which lets you rotate `SESSION_SECRET`.'),
  SESSION_TOKEN_SECONDS: positiveInteger().max(86_400).default(900).describe('How long an access token works.'),
  SESSION_IDLE_DAYS: positiveInteger().max(365).default(30).describe('A session ends after this long with no refresh.'),
  SESSION_MAX_DAYS: positiveInteger().max(365).default(90).describe('A session ends this long after signing in.'),
  SESSION_COOKIE_NAME: z
    .string()
    .regex(/^[\w-]+$/, 'must hold only letters, digits, `_` and `-`')
    .default('stemhouse_session')
    .describe('Names the refresh cookie. Instances on one host need different names. HTTPS adds `__Host-`.'),
  SIGNUP_CREDITS: z.coerce
    .number()
    .int()
    .min(0)
    .max(1_000_000)
    .default(8)
    .describe('Given to a new user with a verified email, once for each mailbox.'),
};

type AuthConfig = z.output<z.ZodObject<typeof authConfigShape>> & { PUBLIC_URL: string };

export function* authProductionRules(config: AuthConfig): Iterable<ProductionFault<AuthConfig>> {
  const random = 'must be 32 random characters or more, such as `openssl rand -base64 32` gives';
  const https = 'must be an HTTPS address, and not a loopback one';
  if (!isPublicHttps(config.PUBLIC_URL)) yield ['PUBLIC_URL', https];
  if (!isStrongSecret(config.SESSION_SECRET)) yield ['SESSION_SECRET', random];
  if (!config.SESSION_EXTRA_SECRETS.every(isStrongSecret)) yield ['SESSION_EXTRA_SECRETS', `each ${random}`];
  if (config.OIDC_ISSUER === undefined) yield ['OIDC_ISSUER', 'is required'];
  else if (!isPublicHttps(config.OIDC_ISSUER)) yield ['OIDC_ISSUER', https];
  if (config.OIDC_CLIENT_ID === undefined) yield ['OIDC_CLIENT_ID', 'is required'];
  if (config.OIDC_CLIENT_ID === LOCAL_PROVIDER_CLIENT_ID)
    yield ['OIDC_CLIENT_ID', 'must not be the local test sign-in'];
  if (config.OIDC_ISSUER_ALIAS === LOCAL_PROVIDER_ALIAS) {
    yield ['OIDC_ISSUER_ALIAS', 'must not be the local test sign-in'];
  }
}
