import { ApiError, Stemhouse, unwrap } from '#client';
import { remembered } from '../storage.ts';

interface PendingSignIn {
  state: string;
  verifier: string;
  returnTo: string;
}

/** The refresh cookie is HttpOnly, so this says whether there is one worth trying. */
const SIGNED_IN = 'signed-in';
const SIGNED_OUT = 'signed-out';
const PENDING = 'stemhouse.sign-in';
/** The share of its life after which an access token is replaced. */
const RENEW_AT = 0.8;

export const anonymous = new Stemhouse({ baseUrl: location.origin }).api;
let access: { token: string; renewAtMs: number } | undefined;
let renewal: Promise<string | undefined> | undefined;

async function renew(): Promise<string | undefined> {
  try {
    const { access_token, expires_in } = await unwrap(anonymous.POST('/v1/auth/refresh', { body: {} }));
    access = { token: access_token, renewAtMs: Date.now() + expires_in * 1000 * RENEW_AT };
    return access_token;
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401)) throw error;
    remembered.set(SIGNED_IN, undefined);
    return undefined;
  }
}

/** Undefined when nobody is signed in. The token lives in memory only. */
export async function accessToken(): Promise<string | undefined> {
  if (remembered.get(SIGNED_IN) === undefined) return undefined;
  if (access && Date.now() < access.renewAtMs) return access.token;
  return (renewal ??= renew().finally(() => (renewal = undefined)));
}

export function forgetAccessToken(): void {
  access = undefined;
}

export const stemhouse = new Stemhouse({ baseUrl: location.origin, token: accessToken });
export const { api } = stemhouse;

const base64Url = (bytes: Uint8Array): string =>
  btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

/** Leaves for the identity provider, to come back to the present address. */
export async function startSignIn(returnTo = location.pathname + location.search): Promise<void> {
  if (!isSecureContext) throw new Error('Signing in needs a page served over HTTPS or from localhost.');
  const verifier = base64Url(crypto.getRandomValues(new Uint8Array(32)));
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier));
  const prompt = remembered.get(SIGNED_OUT) ? ('login' as const) : undefined;
  const body = { code_challenge: base64Url(new Uint8Array(digest)), prompt };
  const { authorization_url, state } = await unwrap(anonymous.POST('/v1/auth/oauth/start', { body }));
  sessionStorage.setItem(PENDING, JSON.stringify({ state, verifier, returnTo } satisfies PendingSignIn));
  location.assign(authorization_url);
}

/** Takes the query that the provider sent the browser back with. Resolves to the path where signing in began. */
export async function finishSignIn(query: URLSearchParams): Promise<string> {
  const pending = JSON.parse(sessionStorage.getItem(PENDING) ?? 'null') as PendingSignIn | null;
  sessionStorage.removeItem(PENDING);
  if (pending?.state !== query.get('state')) {
    // Back, or a reload, after a sign-in that worked.
    if (await accessToken()) return '/';
    throw new Error('This sign-in was started in another tab, or has been used already.');
  }
  const code = query.get('code');
  if (!code) throw new Error('The sign-in was cancelled or refused.');
  const body = { code, state: pending.state, code_verifier: pending.verifier, use_cookie: true };
  await unwrap(anonymous.POST('/v1/auth/oauth/login', { body }));
  remembered.set(SIGNED_IN, pending.state);
  remembered.set(SIGNED_OUT, undefined);
  // `//host` is a path in `location`, but another site as a link.
  return pending.returnTo.replace(/^[/\\]+/, '/');
}

export async function signOut(): Promise<void> {
  await unwrap(anonymous.POST('/v1/auth/logout', { body: {} }));
  remembered.set(SIGNED_IN, undefined);
  remembered.set(SIGNED_OUT, true);
  location.assign(import.meta.env.BASE_URL);
}

/** Another tab signing in or out changes whose cookie this one would use. */
export function followOtherTabs(): void {
  addEventListener('storage', ({ key }) => {
    if (key?.endsWith(`.${SIGNED_IN}`)) location.reload();
  });
}
