import { randomBytes, randomUUID } from 'node:crypto';
import { decodeJwt, SignJWT } from 'jose';
import { startSignInProvider } from '#local';
import { jobPrefix, originalPrefix, withAccountLock } from '#platform';
import { refusal } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { ADMIN_EMAIL, Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { authorize, signIn } from '#testing/sign-in';

const PUBLIC_URL = 'https://stems.test';
const PARTNER = 'https://partner.test';
const [OLD_SECRET, NEW_SECRET] = [0, 1].map(() => randomBytes(32).toString('hex'));
const UNAUTHORIZED = [401, 'unauthorized'];

// `api` signs with the old secret and knows no other. `rotated` signs with the new one and accepts both.
let provider, deployment, api, rotated, production, separationWorker, song;

beforeAll(async () => {
  provider = await startSignInProvider(PUBLIC_URL);
  const environment = { ...provider.environment, PUBLIC_URL, SESSION_SECRET: OLD_SECRET, CORS_ORIGINS: PARTNER };
  deployment = await Deployment.start({ environment, workerQueues: 'media' });
  api = deployment.anonymous;
  const startApi = async (settings) =>
    api.with({ url: `http://127.0.0.1:${(await deployment.startApi(settings)).port}` });
  [rotated, production, separationWorker, song] = await Promise.all([
    startApi({ SESSION_SECRET: NEW_SECRET, SESSION_EXTRA_SECRETS: OLD_SECRET }),
    // Nobody signs in at this one, so its provider is never contacted.
    startApi({
      STEMHOUSE_ENV: 'production',
      OIDC_ISSUER: 'https://id.invalid',
      OIDC_CLIENT_ID: 'stems',
      OIDC_ISSUER_ALIAS: '',
      OUTGOING_ALLOW_LOOPBACK: 'false',
    }),
    deployment.startWorker(),
    writeSong(deployment.path('song.wav'), { seconds: 1 }),
  ]);
});
afterAll(() => Promise.all([deployment?.stop(), provider?.stop()]));

const newEmail = () => `${randomUUID()}@stemhouse.test`;
const login = (grant, headers?) => api.post('/v1/auth/oauth/login', grant, headers);
const refresh = (refresh_token, at = api) => at.post('/v1/auth/refresh', { refresh_token });
const statusOf = async (token, at = api) => (await at.with({ token }).get('/v1/me')).status;
const cookieOf = (answer) => answer.headers.getSetCookie()[0].split(';')[0];
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));

function changeSession(accessToken, data) {
  return deployment.database.client.session.update({ where: { id: decodeJwt(accessToken).sid }, data });
}
const outlastGrace = (accessToken) => changeSession(accessToken, { rotatedAt: new Date(Date.now() - 31_000) });

describe('signing in', () => {
  it('creates one account with one grant when first sign-ins race on two replicas', async () => {
    const email = newEmail();
    const grants = await times(8, () => authorize(api, email));
    const logins = await times(8, (index) => [api, rotated][index % 2].post('/v1/auth/oauth/login', grants[index]));
    expect(logins.map(({ status }) => status)).toEqual(Array(8).fill(200));
    expect(new Set(logins.map(({ body }) => decodeJwt(body.access_token).sub)).size).toBe(1);

    const user = api.with({ token: logins[0].body.access_token });
    expect((await user.get('/v1/me')).body).toMatchObject({ email, plan: 'free', is_admin: false });
    expect((await user.get('/v1/me/credits/ledger')).body.items).toMatchObject([{ kind: 'signup', amount: 8 }]);
  });

  it("refuses a used code, a wrong verifier, a foreign state and another sign-in's code", async () => {
    const [used, mine, theirs] = await times(3, () => authorize(api, newEmail()));
    expect((await login(used)).status).toBe(200);
    for (const grant of [
      used,
      { ...mine, code_verifier: theirs.code_verifier },
      { ...mine, state: 'made-up' },
      { ...mine, code: theirs.code },
      { ...mine, code: 'ä &state=\0' },
    ]) {
      expect(refusal(await login(grant))).toEqual([401, 'sign_in_failed']);
    }
    expect((await login(mine)).status).toBe(200);
  });

  it('makes an admin only of the very address, verified', async () => {
    const isAdmin = async (user) => (await user.get('/v1/me')).body.is_admin;
    expect(await isAdmin((await signIn(api, ADMIN_EMAIL)).user)).toBe(true);
    expect(await isAdmin(await deployment.createUser({ email: ADMIN_EMAIL.toUpperCase() }))).toBe(true);
    expect(await isAdmin(await deployment.createUser({ email: ADMIN_EMAIL, emailVerified: false }))).toBe(false);
    expect(await isAdmin(await deployment.createUser({ email: `x${ADMIN_EMAIL}` }))).toBe(false);
  });
});

describe('a session', () => {
  it('takes no token of another kind, without a signature, or signed by someone else', async () => {
    const { user, refreshToken } = await signIn(api, newEmail());
    const [header, payload] = user.token.split('.');
    const protectedHeader = JSON.parse(Buffer.from(header, 'base64url').toString());
    const unsigned = Buffer.from(JSON.stringify({ ...protectedHeader, alg: 'none' })).toString('base64url');
    const foreign = await new SignJWT(decodeJwt(user.token)).setProtectedHeader(protectedHeader).sign(randomBytes(32));
    const { state } = await authorize(api, newEmail());
    for (const token of [refreshToken, state, foreign, `${unsigned}.${payload}.`, `${header}.${payload}.%`, 'a.b.c']) {
      expect(await statusOf(token)).toBe(401);
    }
    expect(refusal(await refresh(user.token))).toEqual(UNAUTHORIZED);
    expect(await statusOf(user.token)).toBe(200);
  });

  it('lets refreshes race, and each answer goes on working', async () => {
    const { user, refreshToken } = await signIn(api, newEmail());
    const answers = await times(10, () => refresh(refreshToken));
    expect(answers.map(({ body }) => decodeJwt(body.refresh_token).generation)).toEqual(Array(10).fill(1));
    await outlastGrace(user.token);
    expect(await statusOf((await refresh(answers[7].body.refresh_token)).body.access_token)).toBe(200);
  });

  it.each([
    ['after the grace period', (session) => outlastGrace(session.access_token)],
    ['two refreshes later', (session) => refresh(session.refresh_token)],
  ])('ends for everyone when a replaced token comes back %s', async (_name, moveOn) => {
    const email = newEmail();
    const [{ refreshToken }, otherDevice] = await times(2, () => signIn(api, email));
    const session = (await refresh(refreshToken)).body;
    await moveOn(session);
    expect(refusal(await refresh(refreshToken))).toEqual(UNAUTHORIZED);
    expect(refusal(await refresh(session.refresh_token))).toEqual(UNAUTHORIZED);
    expect(await statusOf(session.access_token)).toBe(401);
    expect(await statusOf(otherDevice.user.token)).toBe(200);
  });

  it.each([
    ['refresh token', ({ refreshToken }) => api.post('/v1/auth/logout', { refresh_token: refreshToken })],
    ['access token', ({ user }) => user.post('/v1/auth/logout')],
  ])('ends at once on every replica after a logout by %s', async (_name, logout) => {
    const session = await signIn(api, newEmail());
    expect(await statusOf(session.user.token, rotated)).toBe(200);
    expect([(await logout(session)).status, (await logout(session)).status]).toEqual([204, 204]);
    expect(await statusOf(session.user.token, rotated)).toBe(401);
    expect(refusal(await refresh(session.refreshToken))).toEqual(UNAUTHORIZED);
  });

  it('ends when it has been idle, and at its greatest age however busy', async () => {
    const [idle, old] = await times(2, () => signIn(api, newEmail()));
    await changeSession(idle.user.token, { expiresAt: new Date(Date.now() - 1000) });
    expect(await statusOf(idle.user.token)).toBe(401);
    expect(refusal(await refresh(idle.refreshToken))).toEqual(UNAUTHORIZED);

    const { createdAt } = await changeSession(old.user.token, { createdAt: new Date(Date.now() - 89 * 86_400_000) });
    const { exp } = decodeJwt((await refresh(old.refreshToken)).body.refresh_token);
    expect(exp).toBe(Math.floor(createdAt.getTime() / 1000) + 90 * 86_400);
  });

  it('moves to a new signing secret at its next refresh', async () => {
    const { user, refreshToken } = await signIn(api, newEmail());
    expect(await statusOf(user.token, rotated)).toBe(200);
    const { access_token } = (await refresh(refreshToken, rotated)).body;
    expect([await statusOf(access_token, rotated), await statusOf(access_token, api)]).toEqual([200, 401]);
  });
});

describe('the session cookie', () => {
  const loginWithCookie = async (headers?) =>
    login({ ...(await authorize(api, newEmail())), use_cookie: true }, headers);
  const refreshWith = (cookie, headers?) => api.post('/v1/auth/refresh', undefined, { cookie, ...headers });

  it('holds the refresh token out of reach of scripts, until logout', async () => {
    const first = await loginWithCookie({ origin: PUBLIC_URL });
    expect(first.headers.get('set-cookie')).toMatch(
      /^__Host-stemhouse_session=[\w.-]+; Max-Age=\d+; HttpOnly; SameSite=Strict; Secure; Path=\/$/,
    );
    const second = await refreshWith(`theme=dark; ${cookieOf(first)}; other=1`, { 'sec-fetch-site': 'same-origin' });
    expect([first.body.refresh_token, second.body.refresh_token]).toEqual([null, null]);
    expect(await statusOf(second.body.access_token)).toBe(200);

    const logout = await api.post('/v1/auth/logout', undefined, { cookie: cookieOf(second) });
    expect(logout.headers.get('set-cookie')).toMatch(/^__Host-stemhouse_session=; Max-Age=0;/);
    expect(await statusOf(second.body.access_token)).toBe(401);
  });

  it('survives a slow tab whose request arrives after others have refreshed', async () => {
    const oldest = cookieOf(await loginWithCookie());
    let cookie = oldest;
    for (let tab = 0; tab < 3; tab++) cookie = cookieOf(await refreshWith(cookie));
    const slow = await refreshWith(oldest);
    await outlastGrace(slow.body.access_token);
    expect((await refreshWith(cookieOf(slow))).status).toBe(200);
    expect(refusal(await refreshWith(oldest))).toEqual(UNAUTHORIZED);
  });

  it('is of no use to a page of another origin, even one allowed by CORS', async () => {
    const cookie = cookieOf(await loginWithCookie());
    for (const headers of [{ origin: PARTNER }, { origin: 'null' }, { 'sec-fetch-site': 'same-site' }]) {
      expect(refusal(await refreshWith(cookie, headers))).toEqual([403, 'forbidden']);
      expect(refusal(await api.post('/v1/auth/logout', undefined, { cookie, ...headers }))).toEqual([403, 'forbidden']);
      expect(refusal(await loginWithCookie(headers))).toEqual([403, 'forbidden']);
    }
    expect((await refreshWith(cookie)).status).toBe(200);
  });

  it('ends the session that it held when someone else signs in', async () => {
    const first = await loginWithCookie();
    await loginWithCookie({ cookie: cookieOf(first) });
    expect(await statusOf(first.body.access_token)).toBe(401);
  });
});

describe('API keys', () => {
  it('are shown once, stored hashed, marked when used, and dead at once when revoked', async () => {
    const [{ user }, stranger] = await Promise.all([signIn(api, newEmail()), deployment.createUser()]);
    const { key, ...listed } = (await user.post('/v1/api-keys', { name: `<b>"Bob's" ключ</b>` })).body;
    expect(key).toMatch(/^sk_test_[0-9a-f]{48}$/);
    expect(listed).toMatchObject({
      name: `<b>"Bob's" ключ</b>`,
      hint: `sk_test_…${key.slice(-4)}`,
      last_used_at: null,
    });
    expect((await user.get('/v1/api-keys')).body.items).toEqual([listed]);
    const stored = () => deployment.database.client.apiKey.findUniqueOrThrow({ where: { id: listed.id } });
    expect(JSON.stringify(await stored())).not.toContain(key.slice(8, 24));

    expect((await api.with({ token: key }).get('/v1/me')).body.id).toBe(user.id);
    const { lastUsedAt } = await stored();
    expect(lastUsedAt).not.toBeNull();
    await statusOf(key);
    expect((await stored()).lastUsedAt).toEqual(lastUsedAt);
    await deployment.database.client.apiKey.update({ where: { id: listed.id }, data: { lastUsedAt: new Date(1234) } });
    await statusOf(key);
    expect((await stored()).lastUsedAt.getTime()).toBeGreaterThan(lastUsedAt.getTime());

    expect(refusal(await stranger.delete(`/v1/api-keys/${listed.id}`))).toEqual([404, 'not_found']);
    expect(await statusOf(key, rotated)).toBe(200);
    expect((await user.delete(`/v1/api-keys/${listed.id}`)).status).toBe(204);
    expect(await statusOf(key, rotated)).toBe(401);
    expect((await user.get('/v1/api-keys')).body.items).toEqual([]);
  });

  it('stop at 20 however many are asked for at once', async () => {
    const { user } = await signIn(api, newEmail());
    const answers = Map.groupBy(await times(25, () => user.post('/v1/api-keys')), ({ status }) => status);
    expect(answers.get(409).map(refusal)).toEqual(Array(5).fill([409, 'too_many_api_keys']));
    await user.delete(`/v1/api-keys/${answers.get(201)[0].body.id}`);
    expect((await user.post('/v1/api-keys')).status).toBe(201);
  });

  it('are live keys in production, which runs without having reached its provider', async () => {
    const user = (await deployment.createUser()).with({ url: production.url });
    expect((await user.post('/v1/api-keys')).body.key).toMatch(/^sk_live_/);
  });
});

describe('deleting an account', () => {
  /** The tables that hold this text anywhere. */
  async function tablesHolding(text) {
    const rows = await deployment.database.client.$queryRaw`
      SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' AND strpos(
        query_to_xml(format('SELECT t::text FROM %I t', tablename), false, false, '')::text, ${text}) > 0
      ORDER BY 1`;
    return rows.map(({ tablename }) => tablename);
  }

  it('removes media and personal details, refunds, and gives no second sign-up credits', async () => {
    const mark = `mark${randomBytes(6).toString('hex')}`;
    const email = `${mark}@stemhouse.test`;
    const { user, refreshToken } = await signIn(api, email);
    const { key } = (await user.post('/v1/api-keys', { name: mark })).body;
    const asset = await user.upload(song, `${mark}.wav`);
    const done = await user.runJob(asset, { output_names: { vocals: mark } });
    expect(done.status).toBe('completed');
    await separationWorker.stop();
    await user.post('/v1/jobs', { asset_id: asset.asset_id }, { 'idempotency-key': mark });
    const upload = (await user.post('/v1/uploads/initialize', { filename: `${mark}.mp3`, size_bytes: 9 })).body;
    const bystander = await deployment.createUser();
    const kept = await bystander.upload(song);

    const { storage } = deployment;
    const stored = async () => [
      (await storage.listKeys(originalPrefix(asset.asset_id))).length > 0,
      (await storage.listKeys(jobPrefix(done.job_id))).length > 0,
      (await storage.listMultipartUploads(originalPrefix(upload.upload_id))).length > 0,
    ];
    expect(await stored()).toEqual([true, true, true]);
    expect(await tablesHolding(mark)).toEqual(['api_keys', 'media_assets', 'separation_jobs', 'uploads', 'users']);

    expect((await user.delete('/v1/me')).status).toBe(204);
    expect(await tablesHolding(mark)).toEqual([]);
    await eventually(async () => expect(await stored()).toEqual([false, false, false]));
    expect(await storage.listKeys(originalPrefix(kept.asset_id))).toHaveLength(1);

    const { user: returned } = await signIn(api, email);
    expect([await statusOf(user.token), await statusOf(key)]).toEqual([401, 401]);
    expect(refusal(await refresh(refreshToken))).toEqual(UNAUTHORIZED);
    expect((await returned.get('/v1/me/library')).body.items).toEqual([]);
    const ledger = (await returned.get('/v1/me/credits/ledger')).body.items;
    expect(ledger.map(({ kind }) => kind)).toEqual(['job_refund', 'job_debit', 'job_debit', 'signup']);
    expect(await returned.balance()).toBe(7);
  });

  it('lets requests that were authenticated before it create nothing after it', async () => {
    const user = await deployment.createUser();
    const { asset_id } = await user.upload(song);
    const { client } = deployment.database;
    const waiting = (count) =>
      eventually(async () => {
        const backends = await client.$queryRaw`
          SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query ~ 'credit_accounts|uploads'`;
        expect(backends).toHaveLength(count);
      });

    // Holding the lock lines the requests up behind the deletion.
    const [held, released] = [Promise.withResolvers(), Promise.withResolvers()];
    const holder = withAccountLock(deployment.database, user.id, () => (held.resolve(), released.promise));
    await held.promise;
    const deletion = user.delete('/v1/me');
    await waiting(1);
    const late = Promise.all([
      user.post('/v1/api-keys'),
      user.post('/v1/uploads/initialize', { filename: 'late.wav', size_bytes: 9 }),
      user.post('/v1/jobs', { asset_id }),
    ]);
    await waiting(4);
    released.resolve();
    await holder;

    expect((await deletion).status).toBe(204);
    expect((await late).map(refusal)).toEqual([UNAUTHORIZED, UNAUTHORIZED, [404, 'not_found']]);
    const where = { userId: user.id };
    expect(await client.apiKey.count({ where })).toBe(0);
    expect(await client.upload.count({ where: { ...where, status: 'open' } })).toBe(0);
    expect(await client.separationJob.count({ where })).toBe(0);
  });

  it('clears a library that is larger than one transaction takes', async () => {
    const user = await deployment.createUser();
    const { mediaAsset } = deployment.database.client;
    const asset = { userId: user.id, filename: 'a.wav', sizeBytes: 1, expiresAt: new Date(), purgedAt: new Date() };
    await mediaAsset.createMany({ data: Array.from({ length: 101 }, () => ({ ...asset, id: randomUUID() })) });
    expect((await user.delete('/v1/me')).status).toBe(204);
    expect(await mediaAsset.count({ where: { userId: user.id, deletedAt: null } })).toBe(0);
  });
});

describe('browser protections', () => {
  const policyOf = async (path) => (await api.get(path)).headers.get('content-security-policy');

  it('are on every answer, refusals too', async () => {
    for (const path of ['/', '/docs', '/health', '/v1/me', '/v1/nothing']) {
      expect(Object.fromEntries((await api.get(path)).headers)).toMatchObject({
        'content-security-policy': expect.stringMatching(/^default-src 'none'.*frame-ancestors 'none'/),
        'strict-transport-security': 'max-age=31536000',
        'x-content-type-options': 'nosniff',
        'referrer-policy': 'no-referrer',
      });
    }
  });

  it('let the apps reach storage, and allow inline code nowhere', async () => {
    const storage = `'self' blob: ${deployment.environment.S3_ENDPOINT}`;
    for (const path of ['/', '/admin/jobs', '/auth/callback?code=1']) {
      expect(await policyOf(path)).toContain(`connect-src ${storage}; media-src ${storage}`);
      expect(await policyOf(path)).not.toMatch(/'unsafe-/);
    }
    expect(await policyOf('/docs')).toContain("script-src 'self';");
    expect(await policyOf('/v1/me')).not.toContain('self');
  });

  it('open the API to listed origins only, and without credentials', async () => {
    const preflight = (origin) =>
      api.request('OPTIONS', '/v1/me', undefined, {
        origin,
        'access-control-request-method': 'DELETE',
        'access-control-request-headers': 'authorization',
      });
    const { status, headers } = await preflight(PARTNER);
    expect([status, headers.get('access-control-allow-origin')]).toEqual([204, PARTNER]);
    expect(headers.get('access-control-allow-methods')).toContain('DELETE');
    expect(headers.get('access-control-allow-headers')).toBe('authorization');
    expect(headers.has('access-control-allow-credentials')).toBe(false);
    expect((await preflight(`${PARTNER}.invalid`)).headers.has('access-control-allow-origin')).toBe(false);
    const refused = await api.get('/v1/me', { origin: PARTNER });
    expect(refused.headers.get('access-control-expose-headers')).toContain('retry-after');
  });
});
