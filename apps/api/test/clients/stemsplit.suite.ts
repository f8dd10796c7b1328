import { createHmac, randomUUID } from 'node:crypto';
import { originalKey, originalPrefix, removeExpiredMedia } from '#platform';
import { refusal } from '#testing/api-user';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { FREE_UPLOAD_BYTES } from './service.ts';

const API = '/compat/stemsplit/v1';
const TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
const CHEAP = { outputType: 'VOCALS', quality: 'FAST', outputFormat: 'WAV' };
const PAST = new Date(0);

export function describeStemSplit(service) {
  let deployment, server;

  beforeAll(async () => {
    ({ deployment } = service);
    server = await startLoopbackServer(({ path, response }) => response.end(path === '/song.wav' ? service.song : ''));
  });
  afterAll(() => server?.stop());

  async function upload(user, bytes = service.song) {
    const { body } = await user.post(`${API}/upload`, { filename: 'song.wav', contentType: 'audio/wav' });
    const put = await fetch(body.uploadUrl, { method: 'PUT', body: bytes, headers: { 'content-type': 'audio/wav' } });
    expect(put.status).toBe(200);
    return body.uploadKey;
  }

  const order = (user, request, headers) => user.post(`${API}/jobs`, { ...CHEAP, ...request }, headers);
  const isGone = (uploadKey) =>
    eventually(async () => expect(await deployment.storage.listKeys(originalPrefix(uploadKey))).toEqual([]));

  async function delivery(path, secret) {
    const { headers, body } = await eventually(() => {
      const [request] = server.received.filter((received) => received.path === path);
      expect(request).toBeDefined();
      return request;
    });
    expect(headers['x-webhook-signature']).toBe(`sha256=${createHmac('sha256', secret).update(body).digest('hex')}`);
    return JSON.parse(body);
  }

  it('takes a file from upload to download, with its webhooks, in their shapes', async () => {
    const user = await deployment.createUser({ plan: 'free', credits: 8 });
    const ticket = await user.post(`${API}/upload`, { filename: 'song.wav' });
    expect(ticket).toMatchObject({
      status: 200,
      body: { expiresAt: TIME, contentType: expect.any(String), maxFileSizeBytes: FREE_UPLOAD_BYTES },
    });
    const hook = await user.post(`${API}/webhooks`, { url: `${server.url}/all` });
    expect(hook).toMatchObject({ status: 201, body: { events: ['job.completed', 'job.failed'], createdAt: TIME } });
    expect((await user.post(`${API}/webhooks`, { url: `${server.url}/all` })).body).toEqual(hook.body);

    const metadata = { z: ['\0', { ü: 1 }], a: null };
    const request = { uploadKey: await upload(user), metadata, callbackUrl: `${server.url}/own` };
    const created = await user.post(`${API}/jobs`, request);
    expect(created).toMatchObject({ status: 201, body: { creditsRequired: 150, createdAt: TIME, metadata } });
    await user.client.watchJob(created.body.id);

    const { id, ...job } = (await user.get(`${API}/jobs/${created.body.id}`)).body;
    const output = { url: expect.stringMatching(/^[^?]+\.mp3\?/), expiresAt: TIME };
    const completed = {
      status: 'COMPLETED',
      input: { fileName: 'song.wav', durationSeconds: 1, fileSizeBytes: service.song.length },
      options: { outputType: 'BOTH', quality: 'BEST', outputFormat: 'MP3' },
      outputs: { vocals: output, instrumental: output },
      creditsCharged: 150,
      errorMessage: null,
      completedAt: TIME,
      metadata,
    };
    expect(job).toMatchObject({ ...completed, progress: 100, stemhouseCredits: 2 });
    expect((await fetch(job.outputs.vocals.url, { redirect: 'manual' })).status).toBe(200);
    expect((await user.get(`${API}/balance`)).body).toEqual({
      balanceSeconds: 450,
      balanceMinutes: 7,
      balanceFormatted: '7 minutes',
      updatedAt: TIME,
      stemhouseCredits: 6,
    });

    const event = { event: 'job.completed', timestamp: TIME, data: { jobId: id, ...completed } };
    expect(await delivery('/all', hook.body.secret)).toMatchObject(event);
    expect(await delivery('/own', (await user.get('/v1/webhooks/secret')).body.secret)).toMatchObject(event);
    const { webhooks } = (await user.get(`${API}/webhooks`)).body;
    expect(webhooks).toMatchObject([{ id: hook.body.id, isActive: true, failCount: 0, lastError: null }]);
    expect(webhooks[0]).not.toHaveProperty('secret');
    expect(await user.delete(`${API}/webhooks/${hook.body.id}`)).toMatchObject({
      status: 200,
      body: { deleted: true },
    });
    await isGone(request.uploadKey);

    await deployment.database.client.separationJob.update({ where: { id }, data: { expiresAt: PAST } });
    expect((await user.get(`${API}/jobs/${id}`)).body).toMatchObject({ status: 'EXPIRED', outputs: null });
    expect((await user.get(`${API}/jobs?status=EXPIRED`)).body.jobs).toMatchObject([{ id }]);
    expect((await user.get(`${API}/jobs?status=COMPLETED`)).body.jobs).toEqual([]);
  });

  it.each(['uploadKey', 'sourceUrl'])('charges once for a %s sent at once and again, with no key', async (field) => {
    const user = await deployment.createUser({ credits: 1 });
    const request = { [field]: field === 'uploadKey' ? await upload(user) : `${server.url}/song.wav` };
    await service.withoutRunning(user, async () => {
      const answers = await Promise.all([1, 2, 3].map(() => order(user, request)));
      answers.push(await order(user, request));
      expect(answers.map(({ status, body }) => [status, body.id])).toEqual(Array(4).fill([201, answers[0].body.id]));
      expect((await user.ledger()).map(({ amount }) => amount)).toEqual([1, -1]);
      expect((await user.get('/v1/me/library')).body.items).toHaveLength(1);
    });
  });

  it('makes a new job for other options, after a cancellation, and for a URL some time later', async () => {
    const user = await deployment.createUser();
    const { secret } = (await user.post(`${API}/webhooks`, { url: `${server.url}/failed`, events: ['job.failed'] }))
      .body;
    const [uploadKey, sourceUrl] = [await upload(user), `${server.url}/song.wav`];
    const ids = [];
    const place = async (request) => ids.unshift((await order(user, request)).body.id);
    await service.withoutRunning(user, async () => {
      await place({ uploadKey });
      await user.client.cancelJob(ids[0]);
      expect(await delivery('/failed', secret)).toMatchObject({
        event: 'job.failed',
        data: { jobId: ids[0], status: 'FAILED', creditsCharged: 0, errorMessage: 'The job was cancelled.' },
      });
      await place({ uploadKey });
      await place({ uploadKey, outputType: 'INSTRUMENTAL' });
      await place({ sourceUrl });
      await deployment.database.client.separationJob.update({ where: { id: ids[0] }, data: { createdAt: PAST } });
      await place({ sourceUrl });
      expect([new Set(ids).size, await user.balance()]).toEqual([5, 96]);

      expect((await user.get(`${API}/jobs?limit=2&offset=1&status=PENDING`)).body).toMatchObject({
        jobs: [{ id: ids[1] }, { id: ids[2] }],
        pagination: { total: 4, limit: 2, offset: 1, hasMore: true },
      });
      expect((await user.get(`${API}/jobs?offset=4`)).body.pagination).toMatchObject({ total: 5, hasMore: false });
    });
  });

  it('takes the same file, uploaded anew under one Idempotency-Key, for the same request', async () => {
    const user = await deployment.createUser();
    const withKey = async (bytes) => order(user, { uploadKey: await upload(user, bytes) }, { 'idempotency-key': 'k' });
    let first;
    await service.withoutRunning(user, async () => {
      first = await withKey(service.song);
      const second = await withKey(service.song);
      expect([second.status, second.body.id]).toEqual([201, first.body.id]);
      expect(refusal(await withKey(service.song.subarray(0, -4)))).toEqual([409, 'IDEMPOTENCY_CONFLICT']);
      expect(await user.balance()).toBe(99);
    });

    const stranger = await deployment.createUser();
    const hook = (await user.post(`${API}/webhooks`, { url: `${server.url}/private` })).body;
    for (const id of [first.body.id, randomUUID(), 'not-an-id']) {
      expect(refusal(await stranger.get(`${API}/jobs/${id}`))).toEqual([404, 'JOB_NOT_FOUND']);
    }
    for (const uploadKey of [await upload(user), randomUUID(), '../outputs']) {
      expect(refusal(await order(stranger, { uploadKey }))).toEqual([404, 'NOT_FOUND']);
    }
    expect(refusal(await stranger.delete(`${API}/webhooks/${hook.id}`))).toEqual([404, 'NOT_FOUND']);
    expect((await stranger.get(`${API}/jobs`)).body.jobs).toEqual([]);
    expect((await stranger.get(`${API}/webhooks`)).body.webhooks).toEqual([]);
  });

  it('refuses with their codes, and charges nothing', async () => {
    const user = await deployment.createUser({ plan: 'free', credits: 1 });
    // A link from before the plan was lowered, whose file was allowed when it came.
    const setPlan = (plan) => deployment.database.client.user.update({ where: { id: user.id }, data: { plan } });
    await setPlan('paid');
    const tooLarge = await upload(user, new Uint8Array(FREE_UPLOAD_BYTES + 1));
    await setPlan('free');
    const neverSent = (await user.post(`${API}/upload`, { filename: 'a.wav' })).body.uploadKey;
    const uploadKey = await upload(user);
    for (const [request, expected] of [
      [{ uploadKey: tooLarge }, [400, 'FILE_TOO_LARGE']],
      [{ uploadKey: await upload(user, 'words') }, [400, 'UNSUPPORTED_FORMAT']],
      [{ uploadKey: await upload(user, '') }, [400, 'AUDIO_TOO_SHORT']],
      [{ uploadKey: neverSent }, [400, 'INVALID_REQUEST']],
      [{}, [400, 'INVALID_REQUEST']],
      [{ uploadKey, outputType: 'SIX_STEMS' }, [422, 'STEM_UNAVAILABLE']],
      [{ uploadKey, callbackUrl: 'not a URL' }, [400, 'URL_NOT_ALLOWED']],
    ]) {
      expect(refusal(await order(user, request))).toEqual(expected);
    }
    expect(await order(user, { uploadKey, quality: 'BEST' })).toMatchObject({
      status: 402,
      body: { error: { code: 'INSUFFICIENT_CREDITS', requiredSeconds: 150, purchaseUrl: 'http://127.0.0.1/credits' } },
    });
    expect(refusal(await user.post(`${API}/jobs`, '{', { 'content-type': 'application/json' }))).toEqual([
      400,
      'INVALID_REQUEST',
    ]);
    for (const answer of [await user.post(`${API}/youtube-jobs`, {}), await user.get(`${API}/soundcloud-jobs/1`)]) {
      expect([...refusal(answer), answer.body.error.message]).toEqual([
        400,
        'SOURCE_NOT_SUPPORTED',
        expect.stringContaining('YouTube'),
      ]);
    }
    expect(await user.balance()).toBe(1);
    await isGone(tooLarge);
  });

  it("takes at a link any content type, no more than the plan's size, and only while the link is good", async () => {
    const user = await deployment.createUser({ plan: 'free' });
    const issue = async () => (await user.post(`${API}/upload`, { filename: 'a.wav' })).body;
    const put = async (url, body, type = 'audio/wav') => {
      const answer = await fetch(url, { method: 'PUT', body, headers: { 'content-type': type }, duplex: 'half' });
      return answer.ok ? answer.status : (await answer.json()).error.code;
    };
    const { uploadUrl, uploadKey } = await issue();
    const storedBytes = () => deployment.storage.sizeOf(originalKey(uploadKey));

    expect(await put(uploadUrl, new Uint8Array(30 * FREE_UPLOAD_BYTES))).toBe('FILE_TOO_LARGE');
    expect(await put(uploadUrl, new Uint8Array(FREE_UPLOAD_BYTES + 1))).toBe('FILE_TOO_LARGE');
    expect(await put(uploadUrl, new Blob([service.song]).stream())).toBe('INVALID_REQUEST');
    expect(await put(`${uploadUrl}x`, service.song)).toBe('FORBIDDEN');
    expect(await storedBytes()).toBeUndefined();

    for (const type of ['application/json', 'multipart/form-data', 'no type', 'application/octet-stream']) {
      expect(await put(uploadUrl, new Uint8Array(FREE_UPLOAD_BYTES), type)).toBe(200);
    }
    expect(await storedBytes()).toBe(FREE_UPLOAD_BYTES);
    expect(await put(uploadUrl, service.song)).toBe(200);
    await service.withoutRunning(user, async () => expect((await order(user, { uploadKey })).status).toBe(201));
    expect(await put(uploadUrl, service.song)).toBe('FORBIDDEN');

    const old = await issue();
    const issuedSixteenMinutesAgo = { expiresAt: new Date(Date.now() + 104 * 60_000) };
    await deployment.database.client.uploadTicket.update({
      where: { id: old.uploadKey },
      data: issuedSixteenMinutesAgo,
    });
    expect(await put(old.uploadUrl, service.song)).toBe('FORBIDDEN');
    expect(deployment.programs[0].lines.join()).not.toContain(new URL(uploadUrl).searchParams.get('token'));
  });

  it('needs a live key on every route', async () => {
    const user = await deployment.createUser();
    await user.delete(`/v1/api-keys/${(await user.get('/v1/api-keys')).body.items[0].id}`);
    const routes = ['POST /upload', 'POST /jobs', 'GET /jobs', 'GET /jobs/1', 'GET /balance'];
    for (const route of [...routes, 'POST /webhooks', 'GET /webhooks', 'DELETE /webhooks/1']) {
      const [method, path] = route.split(' ');
      const answers = [undefined, 'sk_live_unknown', user.token].map((token) =>
        user.with({ token }).request(method, API + path),
      );
      expect((await Promise.all(answers)).map(refusal)).toEqual([
        [401, 'MISSING_API_KEY'],
        [401, 'INVALID_API_KEY'],
        [403, 'API_KEY_REVOKED'],
      ]);
    }
  });

  it('takes a test key written as a live one, for the MCP server, on its own paths only', async () => {
    const user = await deployment.createUser();
    const live = user.with({ token: user.token.replace('sk_test_', 'sk_live_') });
    expect([(await live.get(`${API}/balance`)).status, (await live.get('/v1/me')).status]).toEqual([200, 401]);
  });

  it('removes a file that no job asked for, when it lapses or its account is deleted', async () => {
    const user = await deployment.createUser();
    const { uploadTicket, stemSplitOrder } = deployment.database.client;
    const [lapsed, waiting] = [await upload(user), await upload(user)];
    await uploadTicket.update({ where: { id: lapsed }, data: { expiresAt: PAST } });
    expect(refusal(await order(user, { uploadKey: lapsed }))).toEqual([404, 'NOT_FOUND']);
    await removeExpiredMedia(deployment.database);
    await isGone(lapsed);

    expect((await order(user, { uploadKey: await upload(user), metadata: { name: 'Private' } })).status).toBe(201);
    expect((await user.delete('/v1/me')).status).toBe(204);
    await isGone(waiting);
    expect(await uploadTicket.count({ where: { userId: user.id, filename: 'song.wav' } })).toBe(0);
    expect(await stemSplitOrder.count({ where: { userId: user.id } })).toBe(0);
  });
}
