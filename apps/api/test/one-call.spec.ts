import { readFile, writeFile } from 'node:fs/promises';
import Stripe from 'stripe';
import { decodeFile, signalToErrorDb, sumOf, writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { describeSeparate, formOf } from './one-call/separate.suite.ts';
import { describeWebhookSecrets } from './one-call/webhook-secrets.suite.ts';
import { describeWebhooks } from './one-call/webhooks.suite.ts';

// One deployment with two replicas. No separation worker runs before the last tests, so until then jobs stay queued.
const service = {
  servers: [],
  async startServer(answer) {
    const server = await startLoopbackServer(answer);
    this.servers.push(server);
    return server;
  },
  /** Stripe's own verifier, so that the scheme is checked by code that is not ours. */
  isSignedBy({ body, headers }, secret) {
    try {
      return Stripe.webhooks.signature.verifyHeader(body, headers['x-stemhouse-signature'], secret, 300);
    } catch {
      return false;
    }
  },
};

beforeAll(async () => {
  const environment = {
    FREE_MAX_UPLOAD_BYTES: '1000000',
    FREE_MAX_UNFINISHED_JOBS: '1',
    PAID_MAX_UNFINISHED_JOBS: '50',
    TASK_MAX_ATTEMPTS: '1',
    WEBHOOK_RETRY_SECONDS: '0,3600',
  };
  const deployment = (service.deployment = await Deployment.start({ workerQueues: 'media', environment }));
  service.replica = await deployment.startApi({ SEPARATE_PROBE_SECONDS: '1', SEPARATE_MAX_TRANSFERS: '1' });
  service.song = await readFile(await writeSong(deployment.path('song.wav'), { seconds: 1 }));
});
afterAll(async () => {
  await Promise.all(service.servers.map((server) => server.stop()));
  await service.deployment?.stop();
});

describe('POST /v1/separate', () => describeSeparate(service));
describe('webhooks', () => describeWebhooks(service));
describe('webhook secrets at rest', () => describeWebhookSecrets(service));

describe('with a worker', () => {
  let user, receiver, completed, failed;

  beforeAll(async () => {
    const { deployment, song } = service;
    await deployment.database.client.task.updateMany({ where: { kind: 'separation' }, data: { state: 'done' } });
    user = await deployment.createUser();
    receiver = await service.startServer();
    const start = async (path) =>
      (await user.post('/v1/separate', formOf({ audio: song, webhook_url: receiver.url + path }))).body;
    [completed, failed] = await Promise.all([start('/completed?token=receivers-own'), start('/failed')]);
    await deployment.storage.deletePrefix(`originals/${failed.asset_id}/`);
    await deployment.startWorker();
    await receiver.request(2);
  });

  it('the job comes to its URL as GET gives it, with stems that need no credentials', async () => {
    const delivery = receiver.received.find(({ path }) => path.startsWith('/completed'));
    const job = JSON.parse(delivery.body);
    const anyLinks = { vocals: expect.any(String), instrumental: expect.any(String) };
    expect(job).toEqual({ ...(await user.get(`/v1/jobs/${completed.job_id}`)).body, stems: anyLinks });
    expect(delivery.headers['x-stemhouse-event']).toBe('job.completed');
    expect(service.isSignedBy(delivery, (await user.get('/v1/webhooks/secret')).body.secret)).toBe(true);

    const stems = [];
    for (const [name, url] of Object.entries(job.stems)) {
      const path = service.deployment.path(`${name}.wav`);
      await writeFile(path, await (await fetch(url)).bytes());
      stems.push(await decodeFile(path));
    }
    const { channels } = await decodeFile(service.deployment.path('song.wav'));
    expect(signalToErrorDb(channels, sumOf(stems, 1 / job.gain))).toBeGreaterThan(60);
  });

  it('a later attempt has links of its own', async () => {
    const signedAt = ({ body }) => new URL(JSON.parse(body).stems.vocals).searchParams.get('X-Amz-Date');
    const first = receiver.received.find(({ path }) => path.startsWith('/completed'));
    const [{ id }] = (await user.get(`/v1/webhooks/deliveries?job_id=${completed.job_id}`)).body.items;
    await eventually(async () => {
      await user.post(`/v1/webhooks/deliveries/${id}/redeliver`);
      expect(signedAt(receiver.received.findLast(({ path }) => path === first.path)) > signedAt(first)).toBe(true);
    });
  });

  it('a failure is told too', () => {
    const { headers, body } = receiver.received.find(({ path }) => path === '/failed');
    expect(headers['x-stemhouse-event']).toBe('job.failed');
    expect(JSON.parse(body)).toMatchObject({ job_id: failed.job_id, status: 'failed', refunded: true });
  });

  it('no log holds a secret or a URL that a user gave, and no request ended in a fault', () => {
    const log = service.deployment.programs.flatMap(({ lines }) => lines).join('\n');
    expect(log).toContain('Webhook attempt');
    expect(log).not.toMatch(/whsec_|receivers-own|"status":500|MaxListeners/);
  });
});
