import { refusal } from '#testing/api-user';
import { eventually } from '#testing/eventually';
import { forgetOldDeliveries, MAX_PER_RECEIVER, MAX_PER_USER } from '../../src/webhooks/delivery-queue.ts';
import { webhooksConfigShape } from '../../src/webhooks/webhooks-config.ts';

const hang = () => undefined;
const refuse = ({ response }) => response.writeHead(500).end('<b>Busy</b>');
const accept = ({ response }) => response.end();

export function describeWebhooks(service) {
  const deliveries = () => service.deployment.database.client.webhookDelivery;

  /** A user with a file that needs no probe, since these jobs never run. */
  async function createCustomer() {
    const user = await service.deployment.createUser();
    const facts = { filename: 'a.wav', sizeBytes: 1, durationSeconds: 1, sampleRate: 44_100, channels: 2 };
    const { id: asset_id } = await service.deployment.database.client.mediaAsset.create({
      data: { ...facts, id: crypto.randomUUID(), userId: user.id, status: 'ready', expiresAt: new Date('2999') },
    });
    const start = async (webhook_url) => (await user.post('/v1/jobs', { asset_id, webhook_url })).body;
    const cancel = async ({ job_id }) => (await user.post(`/v1/jobs/${job_id}/cancel`)).body;
    return Object.assign(user, {
      asset_id,
      start,
      cancel,
      endJob: async (webhookUrl) => cancel(await start(webhookUrl)),
      register: async (url, more) => (await user.post('/v1/webhooks', { url, ...more })).body,
      /** The newest delivery, once it has had that many attempts. */
      logged: (count) =>
        eventually(async () => {
          const [delivery] = (await user.get('/v1/webhooks/deliveries')).body.items;
          expect(delivery.attempts).toHaveLength(count);
          return delivery;
        }),
    });
  }

  it('sends one event to the endpoints that want it and to the URL of the job, each under its own secret', async () => {
    const [user, stranger, receiver] = await Promise.all([createCustomer(), createCustomer(), service.startServer()]);
    const endpoint = await user.register(`${receiver.url}/all`);
    await user.register(`${receiver.url}/completed`, { events: ['job.completed'] });
    await stranger.register(`${receiver.url}/stranger`);
    const job = await user.endJob(`${receiver.url}/own`);
    expect(await deliveries().count({ where: { jobId: job.job_id } })).toBe(2);

    await receiver.request(2);
    const [all, own] = ['/all', '/own'].map((wanted) => receiver.received.find(({ path }) => path === wanted));
    const { secret } = (await user.get('/v1/webhooks/secret')).body;
    expect(
      [all, own].flatMap((request) => [endpoint.secret, secret].map((key) => service.isSignedBy(request, key))),
    ).toEqual([true, false, false, true]);
    expect([all.body, own.body]).toEqual(Array(2).fill(JSON.stringify(job)));
    expect(all.headers).toMatchObject({
      'content-type': 'application/json',
      'x-stemhouse-event': 'job.cancelled',
      'x-stemhouse-event-id': own.headers['x-stemhouse-event-id'],
      'x-stemsplit-signature': all.headers['x-stemhouse-signature'],
    });
    expect(JSON.stringify((await user.get('/v1/webhooks')).body)).not.toContain('whsec_');
  });

  it('retries under the same event id, loses no attempt to a redelivery, gives up, and can be sent again', async () => {
    const [user, receiver] = await Promise.all([createCustomer(), service.startServer(refuse)]);
    const endpoint = await user.register(receiver.url);
    await user.endJob();
    const { id, next_attempt_at, attempts } = await user.logged(2);
    expect(Date.parse(next_attempt_at) - Date.parse(attempts[0].started_at)).toBeGreaterThanOrEqual(3_600_000);
    expect(attempts[0]).toMatchObject({ response_status: 500, response_body: '<b>Busy</b>' });

    const redeliver = () => user.post(`/v1/webhooks/deliveries/${id}/redeliver`);
    await redeliver();
    expect((await user.logged(3)).status).toBe('pending');
    await deliveries().update({ where: { id }, data: { dueAt: new Date(0) } });
    expect(await user.logged(4)).toMatchObject({ status: 'failed', next_attempt_at: null });
    const health = async () => (await user.get(`/v1/webhooks/${endpoint.id}`)).body;
    expect(await health()).toMatchObject({ failure_count: 4, last_error: 'The receiver answered 500.' });

    receiver.answer = accept;
    await redeliver();
    const { status, event_id } = await user.logged(5);
    expect([status, await health()]).toMatchObject(['succeeded', { failure_count: 0, last_error: null }]);
    expect(receiver.received.map(({ headers }) => headers['x-stemhouse-event-id'])).toEqual(Array(5).fill(event_id));
  });

  it('shows a delivery and its attempts as of one moment', async () => {
    const [user, receiver] = await Promise.all([createCustomer(), service.startServer()]);
    await user.endJob(receiver.url);
    const { id } = await user.logged(1);
    const { database } = service.deployment;
    for (const path of ['', `/${id}`]) {
      const read = async () => {
        const { body } = await user.get(`/v1/webhooks/deliveries${path}`);
        return body.items?.[0] ?? body;
      };
      const before = await read();
      // The lock holds the request between its read of the delivery and that of the attempts.
      const { during } = await database.transaction(async (transaction) => {
        await transaction.$executeRaw`LOCK webhook_attempts`;
        const during = read();
        const waiting = () =>
          transaction.$queryRaw`SELECT 1 FROM pg_locks WHERE relation = 'webhook_attempts'::regclass AND mode = 'AccessShareLock' AND NOT granted`;
        await eventually(async () => expect(await waiting()).not.toEqual([]));
        const attempt = await transaction.webhookAttempt.findFirst({ where: { deliveryId: id }, omit: { id: true } });
        await transaction.webhookAttempt.create({ data: attempt });
        return { during };
      });
      expect(await during).toEqual(before);
      expect((await read()).attempts).toHaveLength(before.attempts.length + 1);
    }
  });

  it('keeps trying for more than a day by default', () => {
    const waits = webhooksConfigShape.WEBHOOK_RETRY_SECONDS.parse(undefined);
    expect(waits.reduce((sum, seconds) => sum + seconds)).toBeGreaterThan(86_400);
  });

  it('signs with the old secret too until its grace period ends', async () => {
    const [user, receiver] = await Promise.all([createCustomer(), service.startServer()]);
    const { id, secret: first } = await user.register(receiver.url);
    const rotate = async (body) => (await user.post(`/v1/webhooks/${id}/secret/rotate`, body)).body.secret;
    const signersOfTest = async (...secrets) => {
      await user.post(`/v1/webhooks/${id}/test`);
      expect(await user.logged(1)).toMatchObject({ event: 'webhook.test', status: 'succeeded' });
      return secrets.map((secret) => service.isSignedBy(receiver.received.at(-1), secret));
    };
    const second = await rotate();
    expect(await signersOfTest(first, second)).toEqual([true, true]);
    const { webhookEndpoint } = service.deployment.database.client;
    await webhookEndpoint.update({ where: { id }, data: { previousSecretExpiresAt: new Date(0) } });
    expect(await signersOfTest(first, second)).toEqual([false, true]);
    expect(await signersOfTest(second, await rotate({ grace_seconds: 0 }))).toEqual([false, true]);
  });

  it("makes a job's URL part of its idempotent body, keeps it for a retry, and rotates its secret", async () => {
    const [user, receiver] = await Promise.all([createCustomer(), service.startServer()]);
    const create = (webhook_url) =>
      user.post('/v1/jobs', { asset_id: user.asset_id, webhook_url }, { 'idempotency-key': 'k' });
    expect(refusal(await create(receiver.url.replace('http', 'ftp')))).toEqual([400, 'url_not_allowed']);
    const { body: job } = await create(receiver.url);
    expect((await create(receiver.url)).body.job_id).toBe(job.job_id);
    for (const url of [undefined, `${receiver.url}/other`]) expect((await create(url)).status).toBe(409);

    const secrets = [await user.get('/v1/webhooks/secret'), await user.post('/v1/webhooks/secret/rotate')];
    await user.cancel(job);
    const first = await receiver.request(1);
    expect(secrets[0].body.secret).not.toBe(secrets[1].body.secret);
    expect(secrets.map(({ body }) => service.isSignedBy(first, body.secret))).toEqual([true, true]);

    // Deleting the file cancels the retry and hides it, and its end is told all the same.
    const { body: retry } = await user.post(`/v1/jobs/${job.job_id}/retry`);
    await user.delete(`/v1/me/library/${user.asset_id}`);
    expect(JSON.parse((await receiver.request(2)).body)).toMatchObject({ job_id: retry.job_id, status: 'cancelled' });
  });

  it('lets slow receivers hold only their own places, over both replicas', async () => {
    const [user, other, slow, quick] = await Promise.all([
      createCustomer(),
      createCustomer(),
      service.startServer(hang),
      service.startServer(),
    ]);
    const inProgress = () =>
      deliveries().groupBy({ by: ['receiver'], where: { userId: user.id, leaseId: { not: null } }, _count: true });
    const busiest = async () => Math.max(...(await inProgress()).map(({ _count }) => _count));
    await user.register(slow.url);
    for (let count = 0; count <= MAX_PER_RECEIVER; count++) await user.endJob(quick.url);
    await Promise.all([quick.request(MAX_PER_RECEIVER + 1), slow.request(MAX_PER_RECEIVER)]);
    expect(await busiest()).toBeLessThanOrEqual(MAX_PER_RECEIVER);

    for (let count = 0; count < 8; count++) await user.register(slow.url);
    for (let count = 0; count < 3; count++) await user.endJob();
    await slow.request(MAX_PER_USER);
    await other.endJob(quick.url);
    expect((await other.logged(1)).status).toBe('succeeded');
    expect((await inProgress()).reduce((sum, { _count }) => sum + _count, 0)).toBeLessThanOrEqual(MAX_PER_USER);

    await user.register(slow.url);
    expect(refusal(await user.post('/v1/webhooks', { url: slow.url }))).toEqual([409, 'too_many_webhooks']);

    slow.answer = accept;
    slow.received.forEach(accept);
    await eventually(async () =>
      expect(await deliveries().count({ where: { userId: user.id, status: 'pending' } })).toBe(0),
    );
  });

  it('delivers what a killed replica was sending', async () => {
    const [user, receiver] = await Promise.all([createCustomer(), service.startServer(hang)]);
    const { child: firstApi } = service.deployment.programs[0];
    const job = await user.start(receiver.url);
    firstApi.kill('SIGSTOP');
    try {
      await user.with({ url: `http://127.0.0.1:${service.replica.port}` }).post(`/v1/jobs/${job.job_id}/cancel`);
      await receiver.request(1);
      await service.replica.stop('SIGKILL');
    } finally {
      firstApi.kill('SIGCONT');
    }
    receiver.answer = accept;
    await deliveries().updateMany({ where: { jobId: job.job_id }, data: { dueAt: new Date(0) } });
    const [lost, again] = [receiver.received[0], await receiver.request(2)];
    expect(again.headers['x-stemhouse-event-id']).toBe(lost.headers['x-stemhouse-event-id']);
    await eventually(async () =>
      expect(await deliveries().count({ where: { userId: user.id, status: 'succeeded' } })).toBe(1),
    );
  });

  it('forgets old deliveries that have ended, those of a deleted webhook, and all of a deleted account', async () => {
    const [user, good, bad] = await Promise.all([createCustomer(), service.startServer(), service.startServer(refuse)]);
    const { database } = service.deployment;
    const where = { userId: user.id };
    const urlsLeft = async () => (await deliveries().findMany({ where })).map(({ url }) => new URL(url).origin);
    const endpoint = await user.register(bad.url);
    await user.endJob(good.url);
    await eventually(async () =>
      expect(await deliveries().count({ where: { ...where, status: 'succeeded' } })).toBe(1),
    );
    await forgetOldDeliveries(database, 30);
    expect(await urlsLeft()).toHaveLength(2);
    await deliveries().updateMany({ where, data: { createdAt: new Date(0) } });
    await forgetOldDeliveries(database, 30);
    expect(await urlsLeft()).toEqual([bad.url]);
    await user.delete(`/v1/webhooks/${endpoint.id}`);
    expect(await urlsLeft()).toEqual([]);

    await user.register(bad.url);
    await user.start(bad.url);
    expect((await user.delete('/v1/me')).status).toBe(204);
    const { webhookEndpoint, webhookAccountSecret, separationJob } = database.client;
    const counts = [deliveries(), webhookEndpoint, webhookAccountSecret].map((table) => table.count({ where }));
    counts.push(separationJob.count({ where: { ...where, webhookUrl: { not: null } } }));
    expect(await Promise.all(counts)).toEqual([0, 0, 0, 0]);
  });
}
