import { createHmac } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { Stemhouse, verifyWebhook } from '#client';
import { startLocalService } from '#local';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { dataPath, recordedVersions } from './releases.ts';
import { call, differences, readAnswer } from './upgrade/answers.ts';
import { readRows } from './upgrade/database-rows.ts';
import { untilStatus } from './upgrade/fill-service.ts';
import { INTENDED_CHANGES } from './upgrade/intended-changes.ts';
import { dataFolderIn, settingsIn, unpackRecording } from './upgrade/recording.ts';

describe.each(recordedVersions())('a data folder that %s filled', (version) => {
  let folder, receiver, recording, holdings, service, user, admin, client;

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'stemhouse-test-'));
    receiver = await startLoopbackServer();
    recording = await unpackRecording(dataPath(version), folder, receiver.url);
    ({ holdings } = recording);
    service = await startLocalService({
      dataDirectory: dataFolderIn(folder),
      port: 0,
      environment: settingsIn(folder),
    });
    [user, admin] = [holdings.keys.user, holdings.keys.admin].map((token) => ({ url: service.url, token }));
    client = new Stemhouse({ baseUrl: service.url, token: user.token });
  });
  afterAll(async () => {
    await service?.stop();
    await receiver?.stop();
    await rm(folder, { recursive: true, force: true });
  });

  const balance = async (caller) => (await call(caller, 'GET /v1/me/credits')).balance;
  const nextAt = (path, from) =>
    eventually(() => {
      const request = receiver.received.slice(from).find((candidate) => candidate.path === path);
      expect(request).toBeDefined();
      return request;
    });
  const verify = ({ body, headers }, secret) =>
    verifyWebhook({ body, secret, signature: headers['x-stemhouse-signature'] });

  it('gives every answer and every file as the release did', async () => {
    for (const change of INTENDED_CHANGES[version] ?? []) change(recording.answers);
    const found = [];
    for (const { token, path, body } of recording.answers) {
      found.push(...differences(body, await readAnswer({ url: service.url, token }, path), recording.ageMs, path));
    }
    expect(found).toEqual([]);
    expect(recording.answers.length).toBeGreaterThan(40);
  });

  it('keeps its keys, and a revoked one stays revoked', async () => {
    expect([service.apiKey, service.adminApiKey]).toEqual([user.token, admin.token]);
    await expect(call({ ...user, token: holdings.keys.revoked }, 'GET /v1/me')).rejects.toThrow('401');
  });

  it('knows a request that was sent before the upgrade, and charges nothing for it', async () => {
    const before = await balance(user);
    for (const { path, body, idField, id } of holdings.repeatable) {
      expect(await call(user, `POST ${path}`, body, { 'idempotency-key': path })).toMatchObject({ [idField]: id });
    }
    expect(await balance(user)).toBe(before);
  });

  it('runs the job that was queued, at its one price', async () => {
    const { jobId } = holdings.unfinished;
    await untilStatus(admin, `/v1/jobs/${jobId}`);
    const { stems } = await readAnswer(admin, `/v1/jobs/${jobId}`);
    expect(Object.values(stems)).toEqual(Array(4).fill(expect.stringMatching(/^200 \| audio\/wav/)));
    expect(await balance(admin)).toBe(999);
  });

  it('retries a cancelled job and finishes an upload', async () => {
    const { cancelledJobId, uploadId } = holdings.unfinished;
    await untilStatus(admin, `/v1/jobs/${(await call(admin, `POST /v1/jobs/${cancelledJobId}/retry`)).job_id}`);
    const { uploaded_parts } = await call(admin, `GET /v1/uploads/${uploadId}`);
    const parts = uploaded_parts.map(({ part_number, etag }) => ({ part_number, etag }));
    const asset = await call(admin, `POST /v1/uploads/${uploadId}/complete`, { parts });
    expect(asset).toMatchObject({ status: 'ready', duration_seconds: 1 });
  });

  it('encrypts the webhook secrets that it held as they were', async () => {
    const database = new pg.Client(service.infrastructure.postgres.url);
    await database.connect();
    await eventually(async () => expect(Object.values(await readRows(database)).join()).not.toContain('whsec_'));
    await database.end();
  });

  it('signs webhooks with the secrets that their receivers hold', async () => {
    const { asset_id } = await client.getJob(holdings.jobId);
    const from = receiver.received.length;
    const { job_id } = await client.createJob({ asset_id, webhook_url: `${receiver.url}/own` });
    for (const { path, secrets } of [
      ...holdings.secrets.webhooks,
      { path: '/own', secrets: [holdings.secrets.account] },
    ]) {
      const request = await nextAt(path, from);
      for (const secret of secrets) {
        if (path !== '/stemsplit') expect(await verify(request, secret)).toMatchObject({ job_id, status: 'completed' });
        else
          expect(request.headers['x-webhook-signature']).toBe(
            `sha256=${createHmac('sha256', secret).update(request.body).digest('hex')}`,
          );
      }
    }
  });

  it('sends a delivery that was still pending', async () => {
    const { id, path, secrets } = holdings.secrets.webhooks.find((webhook) => webhook.path === '/refusing');
    const { items } = await call(user, `GET /v1/webhooks/deliveries?webhook_id=${id}&status=pending`);
    const from = receiver.received.length;
    await call(user, `POST /v1/webhooks/deliveries/${items.at(-1).id}/redeliver`);
    expect(await verify(await nextAt(path, from), secrets[0])).toMatchObject({ job_id: holdings.jobId });
  });

  it("mixes old stems, and goes on with a pack's edits", async () => {
    const { mix_id } = await call(user, `POST /v1/jobs/${holdings.jobId}/mixes`, { gains: { drums: 1 } });
    await untilStatus(user, `/v1/mixes/${mix_id}`);
    const pack = `/v1/sample-packs/${holdings.packId}`;
    const { revision } = await call(user, `GET ${pack}`);
    await call(user, `POST ${pack}/edits`, { base_revision: revision, edits: [{ type: 'redo' }] });
    expect((await call(user, `GET ${pack}/kit`)).clusters).toContainEqual(expect.objectContaining({ favorite: true }));
    await untilStatus(user, `/v1/sample-pack-exports/${(await call(user, `POST ${pack}/exports`, {})).export_id}`);
  });

  it('refunds an old purchase, and the ledger still sums to the balance', async () => {
    const before = await balance(user);
    await call(admin, 'POST /v1/admin/refunds', { purchase_id: holdings.purchaseId, reason: 'Asked for' });
    const { items } = await call(user, 'GET /v1/me/credits/ledger?limit=100');
    expect([items.reduce((sum, { amount }) => sum + amount, 0), await balance(user)]).toEqual([
      before - 40,
      before - 40,
    ]);
  });
});

it('tells a changed answer from one that has only grown or aged', () => {
  const before = { at: '2026-01-01T00:00:00.000Z', items: [{ credits: 1 }], key: null };
  const between = (now) => [...differences(before, { ...before, ...now }, 1000, 'job')];
  expect(between({ at: '2026-01-01T00:00:01.000Z', items: [{ credits: 1, fresh: true }] })).toEqual([]);
  expect(between({ at: '2026-01-01T00:00:02.000Z' })).toHaveLength(1);
  expect(between({ items: [] })).toEqual(['job > items had 1 items, and has 0']);
  expect(between({ items: [{ credits: 2 }] })).toEqual(['job > items > 0 > credits was 1, and is 2']);
  expect(between({ key: undefined })).toEqual(['job > key was null, and is undefined']);
});
