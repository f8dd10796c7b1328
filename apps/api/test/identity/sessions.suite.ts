import { randomBytes } from 'node:crypto';
import { decodeJwt, SignJWT } from 'jose';
import { refusal } from '#testing/api-user';
import { ADMIN_EMAIL } from '#testing/deployment';
import { authorize, signIn } from '#testing/sign-in';
import {
  api,
  deployment,
  newEmail,
  PARTNER,
  PUBLIC_URL,
  refresh,
  rotated,
  statusOf,
  SUBJECT_ADMIN,
  times,
  UNAUTHORIZED,
} from './replicas.ts';

const cookieOf = (answer) => answer.headers.getSetCookie()[0].split(';')[0];
const login = (grant, headers?) => api.post('/v1/auth/oauth/login', grant, headers);
function changeSession(accessToken, data) {
  return deployment.database.client.session.update({ where: { id: decodeJwt(accessToken).sid }, data });
}
const outlastGrace = (accessToken) => changeSession(accessToken, { rotatedAt: new Date(Date.now() - 31_000) });

export function describeSessions() {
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

    it('makes an admin of a listed subject, whose email need not be verified', async () => {
      const { user } = await signIn(api, { email: SUBJECT_ADMIN, unverified: 'on' });
      expect((await user.get('/v1/me')).body).toMatchObject({ email_verified: false, is_admin: true });
      expect((await user.get('/v1/admin/queue')).status).toBe(200);
    });
  });

  describe('signing out everywhere', () => {
    it("ends all of one user's sessions on every replica, and leaves their keys and other users", async () => {
      const email = newEmail();
      const [laptop, phone, other] = [
        await signIn(api, email),
        await signIn(api, email),
        await signIn(api, newEmail()),
      ];
      const { key } = (await laptop.user.post('/v1/api-keys')).body;
      expect((await laptop.user.delete('/v1/me/sessions')).status).toBe(204);
      for (const { user, refreshToken } of [laptop, phone]) {
        expect(await statusOf(user.token, rotated)).toBe(401);
        expect(refusal(await refresh(refreshToken))).toEqual(UNAUTHORIZED);
      }
      const again = await signIn(api, email);
      expect(await Promise.all([key, other.user.token, again.user.token].map((token) => statusOf(token)))).toEqual([
        200, 200, 200,
      ]);
    });
  });

  describe('a session', () => {
    it('takes no token of another kind, without a signature, or signed by someone else', async () => {
      const { user, refreshToken } = await signIn(api, newEmail());
      const [header, payload] = user.token.split('.');
      const protectedHeader = JSON.parse(Buffer.from(header, 'base64url').toString());
      const unsigned = Buffer.from(JSON.stringify({ ...protectedHeader, alg: 'none' })).toString('base64url');
      const foreign = await new SignJWT(decodeJwt(user.token))
        .setProtectedHeader(protectedHeader)
        .sign(randomBytes(32));
      const { state } = await authorize(api, newEmail());
      for (const token of [
        refreshToken,
        state,
        foreign,
        `${unsigned}.${payload}.`,
        `${header}.${payload}.%`,
        'a.b.c',
      ]) {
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
        expect(refusal(await api.post('/v1/auth/logout', undefined, { cookie, ...headers }))).toEqual([
          403,
          'forbidden',
        ]);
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
}
