import { generateKeyPairSync, hash, randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { type AccountClaims, type Configuration, interactionPolicy, Provider } from 'oidc-provider';
import { LOCAL_USERS } from '../service/local-users.ts';
import { closeServer, listenOnLoopback, loopbackUrl } from '../system/loopback.ts';
import type { Stoppable } from '../system/teardown.ts';
import { type Dialect, DIALECTS } from './dialects.ts';
import { MemoryStore } from './memory-store.ts';
import { failurePage, PAGE_HEADERS, signInPage } from './pages.ts';

export interface SignInProvider extends Stoppable {
  /** The settings that point an API at it. */
  environment: Record<'OIDC_ISSUER' | 'OIDC_ISSUER_ALIAS' | 'OIDC_CLIENT_ID' | 'OIDC_CLIENT_SECRET', string>;
}

const CLIENT_ID = 'stemhouse-local';
const FORM_PATH = '/sign-in/';
const MAX_FORM_BYTES = 4096;
const LIFETIME_SECONDS = 1800;
const EMAIL = /^[^\s@\p{C}]{1,64}@[^\s@\p{C}]{1,189}$/u;

/** The subject is a hash because it stays in the database after the account is deleted. */
function claimsOf(email: string, isVerified: boolean): AccountClaims {
  const known = Object.values(LOCAL_USERS).find((user) => user.email === email);
  return { sub: known?.subject ?? hash('sha256', email), email, email_verified: isVerified, name: known?.name };
}

function configure(
  serviceUrl: string,
  clientSecret: string,
  accounts: Map<string, AccountClaims>,
  dialect: Dialect,
): Configuration {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const policy = interactionPolicy.base();
  policy.add(new interactionPolicy.Prompt({ name: 'select_account', requestable: true }));
  return {
    adapter: MemoryStore,
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    clients: [
      {
        client_id: CLIENT_ID,
        client_secret: clientSecret,
        redirect_uris: [`${serviceUrl}/auth/callback`],
        id_token_signed_response_alg: 'ES256',
      },
    ],
    claims: { openid: ['sub'], email: ['email', 'email_verified', 'xms_edov'], profile: ['name'] },
    // The dialect decides what goes into the ID token.
    conformIdTokenClaims: false,
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false }, rpInitiatedLogout: { enabled: false } },
    interactions: { policy, url: (_context, { uid }) => FORM_PATH + uid },
    // Cookies ignore ports, so the default name could overwrite another program's on this host.
    cookies: { names: { session: 'stemhouse_local_provider' } },
    ttl: Object.fromEntries(
      ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((model) => [model, LIFETIME_SECONDS]),
    ),
    expiresWithSession: () => false,
    clientBasedCORS: () => false,
    findAccount(_context, accountId) {
      const claims = accounts.get(accountId);
      return claims && { accountId, claims: (place) => DIALECTS[dialect](claims, place) };
    },
    renderError(context, { error, error_description: description }) {
      context.set(PAGE_HEADERS);
      context.body = failurePage(`The request was refused: ${description ?? error}.`, serviceUrl);
    },
  };
}

async function answerForm(
  provider: Provider,
  accounts: Map<string, AccountClaims>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { params } = await provider.interactionDetails(request, response);
  if (request.method !== 'POST') return void response.writeHead(200, PAGE_HEADERS).end(signInPage());

  const form = new URLSearchParams(
    Number(request.headers['content-length']) <= MAX_FORM_BYTES ? await text(request) : '',
  );
  const email = form.get('email')?.trim() ?? '';
  if (!EMAIL.test(email)) return void response.writeHead(400, PAGE_HEADERS).end(signInPage(email));

  const claims = claimsOf(email.toLowerCase(), !form.has('unverified'));
  accounts.set(claims.sub, claims);
  const grant = new provider.Grant({ accountId: claims.sub, clientId: CLIENT_ID });
  grant.addOIDCScope(String(params.scope));
  await provider.interactionFinished(request, response, {
    login: { accountId: claims.sub, remember: false },
    select_account: {},
    consent: { grantId: await grant.save() },
  });
}

/** A real OpenID Connect provider on loopback that takes anyone's word for who they are. */
export async function listenAsProvider(serviceUrl: string, dialect: Dialect): Promise<SignInProvider> {
  const accounts = new Map<string, AccountClaims>();
  const clientSecret = randomBytes(32).toString('base64url');
  const server = createServer();
  const issuer = loopbackUrl(await listenOnLoopback(server));
  const provider = new Provider(issuer, configure(serviceUrl, clientSecret, accounts, dialect));
  const answerProtocol = provider.callback();

  server.on('request', (request, response) => {
    if (!request.url?.startsWith(FORM_PATH)) return void answerProtocol(request, response);
    answerForm(provider, accounts, request, response).catch(() => {
      response.writeHead(400, PAGE_HEADERS).end(failurePage('It has expired, or was finished already.', serviceUrl));
    });
  });
  return {
    environment: {
      OIDC_ISSUER: issuer,
      OIDC_ISSUER_ALIAS: LOCAL_USERS.user.issuer,
      OIDC_CLIENT_ID: CLIENT_ID,
      OIDC_CLIENT_SECRET: clientSecret,
    },
    stop: () => closeServer(server),
  };
}
