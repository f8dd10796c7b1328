import { hash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { startSignInProvider } from '#local';
import { createLogger, withCallScope } from '#platform';
import { visitProvider } from '#testing/sign-in';
import { IdentityProvider } from './identity-provider.ts';

// A provider that says whatever a test tells it to, which a real one will not.
const [keys, otherKeys] = await Promise.all([generateKeyPair('ES256'), generateKeyPair('ES256')]);
let issuer, script, tokenRequest;

const idToken = () =>
  new SignJWT({ iss: issuer, aud: 'stems', sub: 'u1', nonce: 'n', exp: Date.now() / 1000 + 600, ...script.claims })
    .setProtectedHeader({ alg: 'ES256' })
    .setIssuedAt()
    .sign(script.key ?? keys.privateKey);

const routes = {
  '/.well-known/openid-configuration': () => ({
    issuer,
    prompt_values_supported: script.prompts,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
    userinfo_endpoint: `${issuer}/userinfo`,
    jwks_uri: `${issuer}/keys`,
    id_token_signing_alg_values_supported: ['ES256'],
    token_endpoint_auth_methods_supported: script.methods,
  }),
  '/keys': async () => ({ keys: [await exportJWK(keys.publicKey)] }),
  '/userinfo': () => ({ sub: 'u1', ...script.userinfo }),
  '/token': async (request) => {
    tokenRequest = { header: request.headers.authorization, form: new URLSearchParams(await text(request)) };
    return { access_token: 'a', token_type: 'Bearer', id_token: await idToken() };
  },
};

const server = createServer(async (request, response) => {
  if (script.fault === 'hang up') return request.socket.destroy();
  if (script.fault === '503') return response.writeHead(503, { 'content-type': 'text/html' }).end('Away');
  if (request.url === script.intercept?.path) return script.intercept.answer(response);
  if (script.userinfoStatus && request.url === '/userinfo') return response.writeHead(script.userinfoStatus).end();
  response.setHeader('content-type', 'application/json').end(JSON.stringify(await routes[request.url](request)));
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  issuer = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());

const CHALLENGE = { state: 's', nonce: 'n', codeChallenge: hash('sha256', 'v'.repeat(43), 'base64url') };

function providerWith(givenScript, settings = {}) {
  script = givenScript;
  const config = {
    PUBLIC_URL: 'https://stems.test',
    OIDC_ISSUER: issuer,
    OIDC_CLIENT_ID: 'stems',
    OIDC_SCOPE: 'openid email profile',
    ...settings,
  };
  return new IdentityProvider(config, createLogger('test', 'silent'));
}

function connect(givenScript, settings) {
  const provider = providerWith(givenScript, settings);
  return () => provider.identify({ code: 'c', state: 's', nonce: 'n', codeVerifier: 'v' });
}

it.each([
  ['another nonce', { claims: { nonce: 'other' } }],
  ['no nonce', { claims: { nonce: undefined } }],
  ['another audience', { claims: { aud: 'other' } }],
  ['another issuer', { claims: { iss: 'https://other.test' } }],
  ['a past expiry', { claims: { exp: 1000 } }],
  ['another key', { key: otherKeys.privateKey }],
  ["someone else's profile", { userinfo: { sub: 'u2' } }],
])('refuses an answer with %s', async (_name, badScript) => {
  await expect(connect(badScript)()).rejects.toMatchObject({ code: 'sign_in_failed' });
});

it.each([
  [{ claims: { email: 'a@b.test', email_verified: true, name: 'A\0' } }, ['a@b.test', true, 'A\uFFFD']],
  [{ claims: { email: 'a@b.test', email_verified: 'true' } }, ['a@b.test', true, null]],
  [{ claims: { email: 'a@b.test', email_verified: 'false' } }, ['a@b.test', false, null]],
  [{ claims: { email_verified: true }, userinfo: { email: 'a@b.test' } }, ['a@b.test', false, null]],
  [{ userinfo: { name: 7 } }, [null, false, null]],
  [{ claims: { email: 'a@b.test', xms_edov: '1' } }, ['a@b.test', true, null]],
  [{ claims: { email: 'a@b.test', xms_edov: '0' } }, ['a@b.test', false, null]],
  [{ claims: { email: 'a@b.test', xms_edov: true, email_verified: false } }, ['a@b.test', false, null]],
  [{ claims: { xms_edov: true }, userinfo: { email: 'a@b.test' } }, ['a@b.test', false, null]],
  [{ claims: { email: 'a@b.test' }, userinfo: { email: 'c@d.test', email_verified: true } }, ['a@b.test', false, null]],
  [
    { claims: { email: 'a@b.test' }, userinfo: { sub: 'u2', email: 'a@b.test', email_verified: true } },
    ['a@b.test', false, null],
  ],
  [{ claims: { email: 'a@b.test' }, userinfoStatus: 401 }, ['a@b.test', false, null]],
  [{ claims: { email: 'a@b.test', email_verified: true }, userinfoStatus: 503 }, ['a@b.test', true, null]],
])('reads the profile from %j', async (profile, [email, emailVerified, name]) => {
  expect(await connect(profile)()).toEqual({ issuer, subject: 'u1', email, emailVerified, name });
});

it.each([
  [['client_secret_basic', 'client_secret_post'], 's3cret', [undefined, 's3cret']],
  [undefined, 's3cret', [`Basic ${btoa('stems:s3cret')}`, null]],
  [['none'], undefined, [undefined, null]],
])('authenticates to a provider that offers %j', async (methods, secret, expected) => {
  await connect({ methods }, { OIDC_CLIENT_SECRET: secret })();
  expect([tokenRequest.header, tokenRequest.form.get('client_secret')]).toEqual(expected);
  expect(tokenRequest.form.get('code_verifier')).toBe('v');
});

it.each(['hang up', '503'])('reports an outage (%s) before and after discovery, and recovers', async (fault) => {
  const identify = connect({});
  for (let round = 0; round < 2; round++) {
    script = { fault };
    await expect(identify()).rejects.toMatchObject({ code: 'service_unavailable', retryAfterSeconds: 5 });
    script = {};
    expect((await identify()).subject).toBe('u1');
  }
});

it('does not take an outage of the userinfo endpoint for an unverified address', async () => {
  const identify = connect({ claims: { email: 'a@b.test' }, userinfoStatus: 503 });
  await expect(identify()).rejects.toMatchObject({ code: 'service_unavailable' });
});

it('takes a userinfo answer that breaks off for an outage', async () => {
  const answer = (response) =>
    response.setHeader('content-type', 'application/json').write('{', () => response.destroy());
  const identify = connect({ claims: { email: 'a@b.test' }, intercept: { path: '/userinfo', answer } });
  await expect(identify()).rejects.toMatchObject({ code: 'service_unavailable' });
});

it.each(['/token', '/keys', '/userinfo'])('hangs up on %s when the request ends', async (path) => {
  const request = new AbortController();
  let closed;
  const answer = (response) => {
    closed = once(response, 'close').then(() => response.headersSent);
    request.abort(new Error('Gone'));
    // Too late for a call that was ended, and a refusal for one that was not.
    setTimeout(() => response.writeHead(401).end(), 5_000).unref();
  };
  const identify = connect({ claims: { email: 'a@b.test' }, intercept: { path, answer } });
  await expect(withCallScope(() => request.signal, identify)).rejects.toThrow('Gone');
  expect(await closed).toBe(false);
});

it('finishes a discovery for others when the request that began it has ended', async () => {
  const identify = connect({});
  const gone = withCallScope(() => AbortSignal.abort(new Error('Gone')), identify).catch((error) => error.message);
  expect([(await identify()).subject, await gone]).toEqual(['u1', 'Gone']);
});

it.each(['standard', 'entra', 'okta'])('tells verified from unverified at a provider like %s', async (dialect) => {
  const { environment, stop } = await startSignInProvider('https://stems.test', dialect);
  try {
    const provider = providerWith({}, environment);
    const email = 'a@b.test';
    for (const visitor of [email, { email, unverified: 'on' }]) {
      const callback = await visitProvider(await provider.authorizationUrl(CHALLENGE), visitor);
      const grant = { ...CHALLENGE, code: callback.searchParams.get('code'), codeVerifier: 'v'.repeat(43) };
      expect(await provider.identify(grant)).toMatchObject({ email, emailVerified: visitor === email });
    }
  } finally {
    await stop();
  }
});

it.each([
  [undefined, 'login', 'login'],
  [undefined, 'select_account', 'select_account'],
  [['none', 'login', 'consent'], 'select_account', 'login'],
  [['none', 'select_account'], 'login', 'select_account'],
  [['create'], 'login', 'login'],
  [['login'], undefined, null],
])('where the prompts are %j, sends %s as %s', async (prompts, prompt, sent) => {
  const url = await providerWith({ prompts }).authorizationUrl({ ...CHALLENGE, prompt });
  expect(new URL(url).searchParams.get('prompt')).toBe(sent);
});

it('names the settings that are missing', async () => {
  await expect(connect({}, { OIDC_ISSUER: undefined })()).rejects.toThrow(/OIDC_ISSUER/);
});
