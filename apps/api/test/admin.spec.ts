import { once } from 'node:events';
import { createServer } from 'node:net';
import { refusal } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { ADMIN_EMAIL } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { ledgerOf, startShop } from './billing-support.ts';

let shop, deployment, admin, user, asset, completed, failed, worker;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

beforeAll(async () => {
  shop = await startShop('media');
  ({ deployment } = shop);
  const METRICS_PORT = String(await freePort());
  worker = { METRICS_PORT, ...(await deployment.startWorker({ METRICS_PORT, TASK_MAX_ATTEMPTS: '1' })) };
  admin = await deployment.createAdmin();
  user = await deployment.createUser({ email: 'producer@stemhouse.test', credits: 10 });
  const song = await writeSong(deployment.path('song.wav'), { seconds: 2 });
  asset = await user.upload(song, '100% live.wav');
  completed = await user.runJob(asset, { stems: 2 });
  const vanished = await user.upload(song, 'vanished.wav');
  await deployment.storage.deletePrefix(`originals/${vanished.asset_id}/`);
  failed = await user.runJob(vanished);
});
afterAll(() => shop?.stop());

const read = async (path) => (await admin.get(`/v1/admin/${path}`)).body;
const auditOf = async (id) => (await read(`audit?target_id=${id}`)).items.map(({ action, reason }) => [action, reason]);
const tenTimes = (request) => Promise.all(Array.from({ length: 10 }, request));

it("refuses an admin's email until it is verified", async () => {
  const claimant = await deployment.createUser({ email: ADMIN_EMAIL, emailVerified: false });
  expect(refusal(await claimant.get('/v1/admin/jobs'))).toEqual([403, 'forbidden']);
});

describe('jobs', () => {
  it('are filtered and searched', async () => {
    const found = async (query) => (await read(`jobs?${new URLSearchParams(query)}`)).items.map((job) => job.job_id);
    const [first, second] = [completed.job_id, failed.job_id];
    expect(await found({ search: 'PRODUCER@' })).toEqual([second, first]);
    expect(await found({ search: '%' })).toEqual([first]);
    expect(await found({ search: asset.asset_id })).toEqual([first]);
    expect(await found({ status: 'failed', error_code: 'internal_error', user_id: user.id })).toEqual([second]);
    expect(await found({ created_before: failed.created_at })).toEqual([first]);
    expect(await found({ user_id: admin.id })).toEqual([]);
  });

  it('show their attempts with the real cause, and who looked', async () => {
    await read(`jobs/${failed.job_id}`);
    expect(await read(`jobs/${failed.job_id}`)).toMatchObject({
      user: { email: 'producer@stemhouse.test' },
      attempts: [{ number: 1, outcome: 'failed', error_detail: expect.stringContaining('NoSuchKey') }],
      ledger: [{ amount: -1 }, { amount: 1 }],
    });
    const { items } = await read(`audit?action=view&target_id=${failed.job_id}`);
    expect(items[0]).toMatchObject({ actor: { email: ADMIN_EMAIL }, details: { route: '/v1/admin/jobs/:id' } });
  });
});

describe('figures', () => {
  it('add up by day and in total', async () => {
    await shop.buy('small');
    const { client } = deployment.database;
    const noon = new Date(Date.now() - 2 * 86_400_000).setUTCHours(12, 0, 0, 0);
    const at = (seconds) => new Date(noon + seconds * 1000);
    const timing = { createdAt: at(0), startedAt: at(4), finishedAt: at(10) };
    await client.separationJob.update({ where: { id: completed.job_id }, data: timing });
    await client.usageLog.updateMany({
      where: { jobId: completed.job_id },
      data: { computeSeconds: 1800, createdAt: at(10) },
    });

    const { totals, days, failures } = await read('metrics?days=7');
    expect(days).toHaveLength(7);
    expect(days.find(({ day }) => day === at(0).toISOString().slice(0, 10))).toMatchObject({
      completed: 1,
      failed: 0,
      audio_seconds: 2,
      wait_seconds: { p50: 4 },
      run_seconds: { p99: 6 },
      compute_cost_cents: 26.3,
      revenue_cents: 0,
    });
    expect(totals).toMatchObject({ completed: 1, failed: 1, revenue_cents: 500 });
    expect(failures).toEqual([{ error_code: 'internal_error', count: 1 }]);
  });

  it('go to Prometheus on a port of their own', async () => {
    const METRICS_PORT = String(await freePort());
    const api = await deployment.startApi({ METRICS_PORT });
    const replica = user.with({ url: `http://127.0.0.1:${api.port}` });
    await replica.get(`/v1/jobs/${completed.job_id}`);
    const scrape = async (port) => (await fetch(`http://127.0.0.1:${port}/metrics`)).text();

    const text = await scrape(METRICS_PORT);
    expect(text).toContain('stemhouse_http_request_seconds_count{method="GET",route="/v1/jobs/:id",status="200"} 1');
    expect(text).toContain('stemhouse_tasks_waiting{queue="separation"} 0');
    expect(await scrape(worker.METRICS_PORT)).toContain(
      'stemhouse_task_seconds_count{kind="separation",outcome="failed"} 1',
    );
    expect(await scrape(api.port)).not.toContain('stemhouse_');
    await api.stop();
  });
});

describe('the queue', () => {
  it('shows live workers, and the backlog once they are gone', async () => {
    const separators = async () => (await read('queue')).workers.filter(({ queues }) => queues.includes('separation'));
    expect(await separators()).toMatchObject([{ provider: 'cpu', models: expect.arrayContaining(['tiny']) }]);
    await worker.stop();
    expect(await separators()).toEqual([]);

    await user.startJob(asset);
    await eventually(async () => {
      const [separation] = (await read('queue')).queues;
      expect(separation).toMatchObject({ postgres: { waiting: 1, running: 0 }, sqs: { visible: 1, dead_letters: 0 } });
      expect(separation.postgres.oldest_wait_seconds).toBeGreaterThan(0);
    });
  });

  it('redrives our dead letters and discards the rest', async () => {
    const ours = JSON.stringify({ task_id: failed.job_id });
    await deployment.queues.at(deployment.environment.SQS_SEPARATION_DLQ_URL).send([ours, 'junk']);
    expect((await read('queue/dead-letters?queue=separation')).items).toEqual(
      expect.arrayContaining([
        { body: ours, task_id: failed.job_id },
        { body: 'junk', task_id: null },
      ]),
    );
    expect((await admin.post('/v1/admin/queue/redrive', { queue: 'separation' })).body).toEqual({
      moved: 1,
      discarded: 1,
    });
    expect((await read('queue')).queues[0].sqs).toMatchObject({ visible: 2, dead_letters: 0 });
    expect(await auditOf('separation')).toEqual([['queue.redrive', null]]);
  });
});

describe('money', () => {
  it.each([{}, { reason: '  ' }])('does not move without a reason: %j', async (body) => {
    const refund = await admin.post('/v1/admin/refunds', { job_id: completed.job_id, ...body });
    const grant = await admin.post('/v1/admin/grants', { user_id: user.id, credits: 1, ...body });
    for (const answer of [refund, grant]) expect(answer.body.error.message).toContain('reason');
  });

  it('returns a job once, whoever asks and how often', async () => {
    const before = await user.balance();
    const refund = ({ job_id }) => admin.post('/v1/admin/refunds', { job_id, reason: 'Vocals bled' });
    const answers = await tenTimes(() => refund(completed));
    expect(answers.filter(({ body }) => !body.job.already_refunded)).toHaveLength(1);
    expect((await refund(failed)).body.job.already_refunded).toBe(true);
    expect(await user.balance()).toBe(before + 1);
    expect(await user.client.getJob(completed.job_id)).toMatchObject({ status: 'completed', refunded: true });
    expect(await auditOf(completed.job_id)).toEqual([['job.refund', 'Vocals bled']]);
  });

  it('cancels an unfinished job to refund it, once even if the user cancels too', async () => {
    const before = await user.balance();
    const { job_id } = await user.startJob(asset);
    await Promise.all([admin.post('/v1/admin/refunds', { job_id, reason: 'Stuck' }), user.client.cancelJob(job_id)]);
    expect((await user.client.getJob(job_id)).status).toBe('cancelled');
    expect(await user.balance()).toBe(before);
  });

  it('returns a purchase through Stripe, once for a double click', async () => {
    const { id, user: buyer } = await shop.buy('small');
    const refund = (body, headers) =>
      admin.post('/v1/admin/refunds', { purchase_id: id, reason: 'Goodwill', ...body }, headers);
    const answers = await tenTimes(() => refund({ amount_cents: 125 }));
    expect(new Set(answers.flatMap(({ body }) => body.refund?.id ?? [])).size).toBe(1);
    expect((await refund({ amount_cents: 125 }, { 'idempotency-key': 'second' })).body.balance).toBe(20);
    expect(refusal(await refund({ amount_cents: 251 }))).toEqual([409, 'invalid_state']);

    expect(await ledgerOf(buyer)).toEqual(['purchase 40', 'clawback -10', 'clawback -10']);
    expect((await read(`users/${buyer.id}/purchases`)).items).toMatchObject([{ refunded_cents: 250 }]);
    expect((await auditOf(id)).filter(([action]) => action === 'purchase.refund')).toHaveLength(2);
  });

  it('is granted once for one idempotency key', async () => {
    const { id } = await deployment.createUser({ credits: 0, email: 'lucky@stemhouse.test' });
    const grant = (credits) =>
      admin.post('/v1/admin/grants', { user_id: id, credits, reason: 'Prize' }, { 'idempotency-key': 'k' });
    expect((await tenTimes(() => grant(7))).map(({ body }) => body.balance)).toEqual(Array(10).fill(7));
    expect(refusal(await grant(8))).toEqual([409, 'idempotency_conflict']);
    expect((await read('users?search=lucky')).items).toMatchObject([{ id, balance: 7, job_count: 0 }]);
    expect((await read(`users/${id}/ledger`)).items).toMatchObject([{ kind: 'grant', amount: 7 }]);
    expect(await auditOf(id)).toEqual([['credits.grant', 'Prize']]);
  });
});

describe('an account', () => {
  it('loses credits once for a repeated request, and falls into debt only if that is allowed', async () => {
    const customer = await deployment.createUser({ credits: 10 });
    const take = (credits, body, headers) =>
      admin.post('/v1/admin/clawbacks', { user_id: customer.id, credits, reason: 'Granted twice', ...body }, headers);
    expect((await tenTimes(() => take(6))).map(({ body }) => body.balance)).toEqual(Array(10).fill(4));
    const again = { 'idempotency-key': 'again' };
    expect(refusal(await take(6, {}, again))).toEqual([409, 'invalid_state']);
    expect((await take(6, { allow_debt: true }, again)).body.balance).toBe(-2);
    expect(refusal(await take(5, {}, again))).toEqual([409, 'idempotency_conflict']);
    expect(await ledgerOf(customer)).toEqual(['grant 10', 'clawback -6', 'clawback -6']);
    expect(await auditOf(customer.id)).toEqual(Array(2).fill(['credits.take_back', 'Granted twice']));
  });

  it('gets another plan at once, and goes back to that of its purchases', async () => {
    const { user: buyer } = await shop.buy('small');
    const change = async (plan) => {
      await admin.post(`/v1/admin/users/${buyer.id}/plan`, { plan, reason: 'Agreed' });
      return (await buyer.get('/v1/me')).body.plan;
    };
    expect([await change('free'), await change('free'), await change(null)]).toEqual(['free', 'free', 'paid']);
    expect((await read(`audit?customer_id=${buyer.id}`)).items.map(({ details }) => details)).toEqual([
      { from: 'free', to: 'paid', set_by_hand: false },
      { from: 'paid', to: 'free', set_by_hand: true },
    ]);
  });

  it('is named in every event about it', async () => {
    const events = [...(await read('audit?limit=100')).items, ...(await read('audit?action=view&limit=100')).items];
    const unnamed = events.filter(({ customer, target_id }) => target_id && !customer?.email);
    expect(unnamed.map(({ action }) => action)).toEqual(['queue.redrive']);
  });
});

describe('a file with a pack and exports', () => {
  let packId, exportId, packExport, mix;
  const finished = (path) =>
    eventually(async () => {
      const { body } = await user.get(path);
      expect(body.status).toBe('completed');
      return body;
    });
  const bytesUnder = async (id) => {
    const keys = await deployment.storage.listKeys(`outputs/${id}/`);
    const sizes = await Promise.all(keys.map((key) => deployment.storage.sizeOf(key)));
    return sizes.reduce((sum, size) => sum + size, 0);
  };

  beforeAll(async () => {
    const { asset_id } = asset;
    packId = (await user.post('/v1/sample-packs', { asset_id, separate: false })).body.pack_id;
    exportId = (await user.post('/v1/exports', { tracks: [{ asset_id }], options: { format: 'wav' } })).body.export_id;
    mix = (await user.post(`/v1/jobs/${completed.job_id}/mixes`, { gains: { vocals: 1 } })).body.mix_id;
    await finished(`/v1/sample-packs/${packId}`);
    packExport = (await user.post(`/v1/sample-packs/${packId}/exports`, {})).body.export_id;
    await finished(`/v1/sample-pack-exports/${packExport}`);
    await Promise.all([finished(`/v1/exports/${exportId}`), finished(`/v1/mixes/${mix}`)]);
    await deployment.database.client.taskAttempt.updateMany({
      where: { task: { kind: { in: ['pack_analysis', 'pack_export', 'export'] } } },
      data: { computeSeconds: 3600 },
    });
  });

  it('has them listed and counted in the costs, with the bytes that the bucket holds', async () => {
    const [packBytes, exportBytes] = [await bytesUnder(packId), await bytesUnder(exportId)];
    const owner = { email: 'producer@stemhouse.test' };
    expect((await read('sample-packs?search=100%25')).items).toMatchObject([
      { pack_id: packId, user: owner, compute_seconds: 7200, storage_bytes: packBytes },
    ]);
    expect((await read(`exports?search=${asset.asset_id}`)).items).toMatchObject([
      { export_id: exportId, format: 'wav', track_count: 1, compute_seconds: 3600, storage_bytes: exportBytes },
    ]);
    for (const list of ['assets', 'sample-packs', 'exports']) {
      expect((await read(`${list}?search=${admin.id}`)).items).toEqual([]);
    }

    const { client } = deployment.database;
    const day = new Date(Date.now() - 40 * 86_400_000);
    await client.storageDay.create({ data: { day, kind: 'packs', bytes: 30 * 2 ** 30 } });
    const { costs, totals, days } = await read('metrics?days=7');
    const { packs, exports, stems, mixes } = Object.fromEntries(costs.map((cost) => [cost.kind, cost]));
    expect(packs).toMatchObject({ compute_cost_cents: 6.6, storage_bytes: packBytes });
    expect(exports).toMatchObject({ compute_cost_cents: 3.3, storage_bytes: exportBytes });
    expect(stems.storage_bytes + mixes.storage_bytes).toBe(await bytesUnder(completed.job_id));
    expect(days[0].storage_cost_cents).toBe(2.3);
    expect(totals.cost_cents).toBeCloseTo(totals.compute_cost_cents + 9.9 + 6 * 2.3, 0);
  });

  it("has its job's videos counted with the stems", async () => {
    const stemBytes = async () =>
      (await read('metrics?days=1')).costs.find(({ kind }) => kind === 'stems').storage_bytes;
    const before = await stemBytes();
    await deployment.database.client.extraFile.create({
      data: { jobId: completed.job_id, name: 'vocals.mp4', position: 0, objectKey: 'unused', sizeBytes: 5_000_000 },
    });
    expect(await stemBytes()).toBe(before + 5_000_000);
  });

  it('is found by any of them, and taken down once with all of them', async () => {
    for (const id of [completed.job_id, packId, exportId]) {
      expect((await read(`assets?search=${id}`)).items).toMatchObject([{ asset_id: asset.asset_id, pack_count: 1 }]);
    }
    const answers = await tenTimes(() =>
      admin.post(`/v1/admin/assets/${asset.asset_id}/takedown`, { reason: 'Notice 12' }),
    );
    expect(answers.flatMap(({ body }) => body.removed ?? [])).toEqual([{ jobs: 3, sample_packs: 1, exports: 1 }]);

    for (const path of [`assets/${asset.asset_id}`, `sample-packs/${packId}`, `exports/${exportId}`, `mixes/${mix}`]) {
      expect((await user.get(`/v1/${path}`)).status).toBe(404);
    }
    await eventually(async () => expect(await deployment.storage.listKeys('')).toEqual([]));
    expect((await user.ledger()).at(-1).kind).toBe('job_refund');
    const { items } = await read(`audit?target_id=${asset.asset_id}`);
    expect(items).toMatchObject([{ action: 'file.takedown', reason: 'Notice 12', customer: { id: user.id } }]);
    expect(JSON.stringify([items, await read('jobs'), await read('sample-packs')])).not.toContain('live.wav');
  });
});
