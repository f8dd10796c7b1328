import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startLocalService } from '#local';
import { ApiUser } from '#testing/api-user';
import { authorize, beginSignIn, signIn, visitProvider } from '#testing/sign-in';
import { writeTinyModel } from '#testing/tiny-model';

let directory, environment, service, api;

async function serve() {
  service = await startLocalService({ dataDirectory: join(directory, 'data'), port: 0, environment });
  api = new ApiUser({ url: service.url, check: () => undefined });
}

beforeAll(async () => {
  directory = await mkdtemp(join(tmpdir(), 'stemhouse-test-'));
  environment = {
    PATH: process.env.PATH,
    STEMHOUSE_MODEL_DIR: await writeTinyModel(join(directory, 'model')),
    STEMHOUSE_CACHE_DIR: join(directory, 'cache'),
  };
  await serve();
});
afterAll(async () => {
  await service?.stop();
  await rm(directory, { recursive: true, force: true });
});

const profileOf = async (token) => (await api.with({ token }).get('/v1/me')).body;

it('signs one browser in as either user of local.json in turn, with no extra credits', async () => {
  const cookies = new Map();
  for (const [name, key] of Object.entries({ user: service.apiKey, admin: service.adminApiKey })) {
    const grant = await authorize(api, `${name}@stemhouse.localhost`, cookies);
    const token = (await api.post('/v1/auth/oauth/login', grant)).body.access_token;
    expect(await profileOf(token)).toEqual({ ...(await profileOf(key)), is_admin: name === 'admin' });
    expect(await api.with({ token }).balance()).toBe(1000);
  }
});

it.each(['login', 'select_account'])('honours prompt=%s', async (prompt) => {
  const { body } = await api.post('/v1/auth/oauth/start', { code_challenge: 'c'.repeat(43), prompt });
  expect(body.authorization_url).toContain(`prompt=${prompt}`);
  expect((await visitProvider(body.authorization_url, 'me@my.test')).searchParams.has('code')).toBe(true);
});

it('shows a bad email again as text', async () => {
  const failure = await visitProvider((await beginSignIn(api)).url, '"><b>x').catch(({ message }) => message);
  expect(failure).toMatch(/answered 400.*value="&#34;&#62;&#60;b&#62;x".*Enter an address/s);
});

it('keeps accounts and sessions over a restart on other ports', async () => {
  const login = await api.post('/v1/auth/oauth/login', { ...(await authorize(api, 'me@my.test')), use_cookie: true });
  const [cookie] = login.headers.get('set-cookie').split(';');
  // The name is this data folder's own, so another instance on the host leaves the cookie alone.
  expect(cookie).toMatch(/^stemhouse_session_[0-9a-f]{8}=/);
  const { id } = await profileOf(login.body.access_token);

  const oldPorts = [service.port, Number(new URL((await beginSignIn(api)).url).port)];
  await service.stop();
  // If something else has taken a port by now, that serves as well.
  const blockers = oldPorts.map((port) =>
    createServer()
      .on('error', () => undefined)
      .listen(port, '127.0.0.1'),
  );
  await serve().finally(() => blockers.forEach((blocker) => blocker.close()));

  const renewed = await api.post('/v1/auth/refresh', undefined, { cookie });
  expect((await profileOf(renewed.body.access_token)).id).toBe(id);
  const { user } = await signIn(api, ' Me@My.test ');
  expect([user.id, await user.balance()]).toEqual([id, 8]);
});
