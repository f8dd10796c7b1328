import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSong } from '#testing/audio-fixtures';
import { repositoryRoot } from '#testing/test-data';
import { writeTinyModel } from '#testing/tiny-model';
import { eventually } from '#testing/eventually';
import { commandOf, descendantsOf, isRunning, listeningAddresses, onLinux, query, scratchFolders } from './support.ts';

const scratch = scratchFolders();
const running = new Set();
let modelDirectory;

beforeAll(async () => {
  modelDirectory = await writeTinyModel(scratch());
});

function serve(args, { env = {}, cwd = scratch() } = {}) {
  const child = spawn(process.execPath, [join(repositoryRoot, 'bin/stemhouse.js'), 'serve', ...args], {
    cwd,
    env: { ...process.env, STEMHOUSE_MODEL_DIR: modelDirectory, ...env },
    // As the launcher runs it. The channel also stops it if this test process dies.
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const ended = Promise.all([once(child, 'exit'), once(child.stdout, 'end'), once(child.stderr, 'end')]);
  const server = { child, output: '', exitCode: ended.then(([[code]]) => code) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.output += text));
  running.add(server);
  return server;
}

async function stopAll() {
  for (const { child } of running) child.kill('SIGTERM');
  await Promise.all([...running].map(({ exitCode }) => exitCode));
  running.clear();
}

async function whenUp(server, folder) {
  await eventually(() => expect(server.output.includes('Ctrl-C') || server.child.exitCode !== null).toBe(true));
  expect(server.output).toContain('Stemhouse is running at');
  return Object.assign(server, JSON.parse(readFileSync(join(folder, 'local.json'), 'utf8')));
}

async function call({ url, api_key }, path, body?) {
  const response = await fetch(url + path, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${api_key}`, ...(body && { 'content-type': 'application/json' }) },
    body: body && JSON.stringify(body),
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(`${path}: ${JSON.stringify(answer)}`);
  return answer;
}

async function startJob(server) {
  const body = readFileSync(await writeSong(join(scratch(), 'song.wav')));
  const upload = await call(server, '/v1/uploads/initialize', { filename: 'song.wav', size_bytes: body.length });
  const etag = (await fetch(upload.parts[0].url, { method: 'PUT', body })).headers.get('etag');
  const parts = [{ part_number: 1, etag }];
  const { asset_id } = await call(server, `/v1/uploads/${upload.upload_id}/complete`, { parts });
  await eventually(async () => expect(await call(server, `/v1/assets/${asset_id}`)).toMatchObject({ status: 'ready' }));
  return (await call(server, '/v1/jobs', { asset_id })).job_id;
}

const whenCompleted = (server, jobId) =>
  eventually(async () => {
    const job = await call(server, `/v1/jobs/${jobId}`);
    expect(job.status).toBe('completed');
    return job;
  }, 120_000);

const programOf = ({ child }, app) =>
  descendantsOf(child.pid).find((pid) => commandOf(pid).includes(`${app}/src/main`));
const environmentOf = (pid) =>
  Object.fromEntries(
    readFileSync(`/proc/${pid}/environ`, 'utf8')
      .split('\0')
      .map((pair) => pair.split('=')),
  );

describe('a service through its life', () => {
  const cwd = scratch();
  const folder = join(cwd, '.stemhouse');
  const env = {
    DATABASE_URL: 'ambient',
    PGSSLMODE: 'require',
    AWS_SESSION_TOKEN: 'ambient',
    S3_PUBLIC_ENDPOINT: 'ambient',
    HOST: 'ambient',
    PRICE_TIERS: '30:7',
  };
  const start = () => whenUp(serve(['--port', '0'], { cwd, env }), folder);
  let server, link;

  beforeAll(async () => {
    server = await start();
  });
  afterAll(stopAll);

  test('announces two different paid users with 1,000 credits, one an admin', async () => {
    const admin = { url: server.url, api_key: server.admin_api_key };
    expect(server.output).toContain(server.url);
    expect(server.output).not.toContain(server.api_key);
    expect(statSync(join(folder, 'local.json')).mode & 0o777).toBe(0o600);
    const profiles = [await call(server, '/v1/me'), await call(admin, '/v1/me')];
    expect(profiles).toMatchObject([
      { plan: 'paid', is_admin: false },
      { plan: 'paid', is_admin: true },
    ]);
    expect(profiles[0].id).not.toBe(profiles[1].id);
    for (const user of [server, admin]) expect(await call(user, '/v1/me/credits')).toMatchObject({ balance: 1000 });
  });

  test("separates a song under the user's settings, and logs to files", async () => {
    const job = await whenCompleted(server, await startJob(server));
    link = job.stems.vocals;
    expect(job.credits).toBe(7);
    expect(readFileSync(join(folder, 'logs/worker.log'), 'utf8')).toContain(job.job_id);
    expect(server.output).not.toContain(job.job_id);
  });

  onLinux('listens on loopback alone, and passes on no ambient service', () => {
    // Storage, queues, sign-in, payments and the API. Postgres may hide its sockets, and its own spec checks them.
    const pids = [server.child.pid, programOf(server, 'api'), programOf(server, 'worker')];
    expect(listeningAddresses(pids)).toEqual(Array(5).fill('0100007F'));
    for (const app of ['api', 'worker']) {
      expect(Object.values(environmentOf(programOf(server, app)))).not.toContain('ambient');
    }
  });

  test('refuses a second serve on its folder or its port', async () => {
    const { port } = new URL(server.url);
    const [sameFolder, samePort] = [serve(['--data-dir', folder]), serve(['--port', port])];
    expect([await sameFolder.exitCode, await samePort.exitCode]).toEqual([1, 1]);
    expect(sameFolder.output).toContain(`${folder} is in use by another \`stemhouse serve\``);
    expect(samePort.output).toContain(`Port ${port} is in use`);
    expect(existsSync(join(folder, 'local.json'))).toBe(true);
  });

  onLinux('restarts a crashed API at the same URL', async () => {
    process.kill(programOf(server, 'api'), 'SIGKILL');
    await eventually(() => expect(server.output).toContain('The API is running again.'));
    expect(await call(server, '/v1/me/credits')).toMatchObject({ balance: 993 });
  });

  onLinux('leaves nothing running when killed, and comes back with keys, links and the unfinished job', async () => {
    const before = server;
    const jobId = await startJob(server);
    const processes = descendantsOf(server.child.pid);
    server.child.kill('SIGKILL');
    await eventually(() => expect(processes.filter(isRunning).map(commandOf)).toEqual([]));
    expect(existsSync(join(folder, 'local.json'))).toBe(false);

    server = await start();
    expect([server.api_key, server.admin_api_key]).toEqual([before.api_key, before.admin_api_key]);
    expect((await fetch(link, { headers: { range: 'bytes=0-3' } })).status).toBe(206);
    await whenCompleted(server, jobId);
    expect(await call(server, '/v1/me/credits')).toMatchObject({ balance: 986 });
  });

  onLinux('stops in order at a doubled Ctrl-C, and replaces a revoked key at the next start', async () => {
    const before = server;
    const { DATABASE_URL } = environmentOf(programOf(server, 'api'));
    await query(DATABASE_URL, `UPDATE api_keys SET revoked_at = now() WHERE hint LIKE '%${server.api_key.slice(-4)}'`);
    const servers = descendantsOf(server.child.pid).filter((pid) => !commandOf(pid).includes('watchdog'));
    server.output = '';
    server.child.kill('SIGINT');
    await eventually(() => expect(server.output).toContain('Stopping'));
    server.child.kill('SIGINT');
    expect(await server.exitCode).toBe(0);
    expect(server.output).toBe('Stopping…\n');
    expect(existsSync(join(folder, 'local.json'))).toBe(false);
    await eventually(() => expect(servers.filter(isRunning).map(commandOf)).toEqual([]));

    server = await start();
    expect(server.api_key).not.toBe(before.api_key);
    expect(server.admin_api_key).toBe(before.admin_api_key);
    expect(await call(server, '/v1/me/credits')).toMatchObject({ balance: 986 });
  });
});

describe('starting', () => {
  afterEach(stopAll);

  test('two at once find ports of their own, and one stops when its launcher goes', async () => {
    const folders = [scratch(), scratch()];
    const [first, second] = await Promise.all(folders.map((folder) => whenUp(serve(['--data-dir', folder]), folder)));
    expect(first.url).not.toBe(second.url);
    first.child.disconnect();
    expect(await first.exitCode).toBe(0);
    expect(await call(second, '/v1/me/credits')).toMatchObject({ balance: 1000 });
  });

  test('a wrong setting is named, and a stale local.json is not left standing', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'local.json'), '{}');
    const server = serve(['--port', '0', '--data-dir', folder], { env: { PRICE_TIERS: 'cheap' } });
    expect(await server.exitCode).toBe(1);
    expect(server.output).toMatch(/The API did not start[^]*PRICE_TIERS: must be/);
    expect(existsSync(join(folder, 'local.json'))).toBe(false);
    expect(existsSync(join(folder, 'postgres/cluster/postmaster.pid'))).toBe(false);
  });

  test('a folder from a newer release is refused', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'state.json'), '{"format_version": 999}');
    const server = serve(['--data-dir', folder]);
    expect(await server.exitCode).toBe(1);
    expect(server.output).toContain(`${folder} was written by a newer Stemhouse`);
    expect(existsSync(join(folder, 'postgres'))).toBe(false);
  });
});
