import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { readOrCreateJson } from '../system/private-files.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import type { Dialect } from './dialects.ts';
import type { SignInProvider } from './sign-in-provider.ts';

const sessionsSchema = z.object({ secret: z.string(), cookie_name: z.string() });

/** The provider's library is slow to load, so only those who start one pay for it. */
export async function startSignInProvider(serviceUrl: string, dialect: Dialect = 'standard'): Promise<SignInProvider> {
  const { listenAsProvider } = await import('./sign-in-provider.ts');
  return listenAsProvider(serviceUrl, dialect);
}

/**
 * Sign-in for `serve`: the local provider, unless the user has configured their own. The signing secret and the cookie's
 * name belong to the data folder, so sessions survive a restart on any port and two instances keep apart.
 */
export function startLocalSignIn(
  serviceUrl: string,
  dataDirectory: string,
  settings: NodeJS.ProcessEnv,
): Promise<Stoppable & { environment: NodeJS.ProcessEnv }> {
  return startWithTeardown(async (teardown) => {
    const sessions = await readOrCreateJson(join(dataDirectory, 'sessions.json'), sessionsSchema, () => ({
      secret: randomBytes(32).toString('base64url'),
      cookie_name: `stemhouse_session_${randomBytes(4).toString('hex')}`,
    }));
    const provider = settings.OIDC_ISSUER ? undefined : await teardown.adopt(startSignInProvider(serviceUrl));
    return {
      environment: {
        ...provider?.environment,
        ...(!settings.SESSION_SECRET && { SESSION_SECRET: sessions.secret }),
        ...(!settings.SESSION_COOKIE_NAME && { SESSION_COOKIE_NAME: sessions.cookie_name }),
      },
    };
  });
}
