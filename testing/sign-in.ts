import { hash, randomBytes } from 'node:crypto';
import type { ApiUser } from './api-user.ts';

/** The body for `POST /v1/auth/oauth/login`. */
export interface Grant {
  code: string;
  state: string;
  code_verifier: string;
}

/** An email, which the provider then calls verified, or all the fields of its form. */
type Visitor = string | { email: string; unverified: 'on' };

/** Follows the local provider's redirects and fills in its form, as a browser does. Returns the callback URL. */
export async function visitProvider(
  authorizationUrl: string,
  visitor: Visitor,
  cookies = new Map<string, string>(),
): Promise<URL> {
  let url = new URL(authorizationUrl);
  const { origin } = url;
  let form: URLSearchParams | undefined;
  while (url.origin === origin) {
    const response = await fetch(url, {
      method: form ? 'POST' : 'GET',
      body: form,
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
    });
    for (const [pair = ''] of response.headers.getSetCookie().map((line) => line.split(';'))) {
      cookies.set(pair.slice(0, pair.indexOf('=')), pair);
    }
    const page = await response.text();
    if (response.status >= 400) throw new Error(`The provider answered ${response.status}: ${page}`);
    const location = response.headers.get('location');
    form = location ? undefined : new URLSearchParams(typeof visitor === 'string' ? { email: visitor } : visitor);
    url = new URL(location ?? url, url);
  }
  return url;
}

export async function beginSignIn(api: ApiUser): Promise<{ url: string; state: string; code_verifier: string }> {
  const code_verifier = randomBytes(32).toString('base64url');
  const started = await api.post('/v1/auth/oauth/start', {
    code_challenge: hash('sha256', code_verifier, 'base64url'),
  });
  if (started.status !== 200) throw new Error(`Sign-in did not start: ${JSON.stringify(started.body)}`);
  return { url: started.body.authorization_url, state: started.body.state, code_verifier };
}

/** Everything up to the login call. `cookies` is the browser's jar at the provider. */
export async function authorize(api: ApiUser, visitor: Visitor, cookies?: Map<string, string>): Promise<Grant> {
  const { url, state, code_verifier } = await beginSignIn(api);
  const callback = await visitProvider(url, visitor, cookies);
  return { code: callback.searchParams.get('code') ?? '', state, code_verifier };
}

/** Signs in through the local provider, as a client that takes its refresh token in the body. */
export async function signIn(api: ApiUser, visitor: Visitor): Promise<{ user: ApiUser; refreshToken: string }> {
  const { status, body } = await api.post('/v1/auth/oauth/login', await authorize(api, visitor));
  if (status !== 200) throw new Error(`Sign-in failed: ${JSON.stringify(body)}`);
  const user = api.with({ token: body.access_token });
  return { user: user.with({ id: (await user.get('/v1/me')).body.id }), refreshToken: body.refresh_token };
}
