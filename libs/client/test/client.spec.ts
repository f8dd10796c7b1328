import { openAsBlob } from 'node:fs';
import { Stemhouse } from '#client';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { startFaultProxy } from '#testing/fault-proxy';

let deployment, proxy, file;

beforeAll(async () => {
  deployment = await Deployment.start();
  proxy = await startFaultProxy(deployment.programs[0].port);
  file = await openAsBlob(await writeSong(deployment.path('song.wav'), { seconds: 2 }));
});
afterAll(async () => {
  proxy?.stop();
  await deployment?.stop();
});

async function connect(options) {
  const user = await deployment.createUser({ credits: 5, ...options });
  return { user, client: new Stemhouse({ baseUrl: proxy.url, token: user.token }) };
}

it('separates and pays once although the answer to every step is lost', async () => {
  const { user, client } = await connect();
  const steps = [
    /^POST \S+initialize/,
    /^POST \S+complete/,
    /^POST \/v1\/jobs /,
    /^GET \S+events/,
    /^GET \S+downloads/,
  ];
  steps.forEach(proxy.loseAnswerTo);
  const stages = new Set();
  const job = await client.separate(file, { config: { stems: 2 }, onProgress: ({ stage }) => stages.add(stage) });
  const vocals = await client.download(job.job_id, 'vocals', (response) => response.blob());

  expect(proxy.lostAnswers()).toBe(steps.length);
  expect(vocals.size).toBeGreaterThan(2 * 44_100 * 4);
  expect([...stages]).toEqual(expect.arrayContaining(['uploading', 'separating']));
  expect(await user.balance()).toBe(4);
});

it('signs a part again when its link is refused', async () => {
  const { client } = await connect();
  const statuses = [];
  const asset = await client.upload(file, {
    async sendPart(url, body) {
      const spoiled = url.replace(/X-Amz-Expires=\d+/, 'X-Amz-Expires=1');
      const response = await fetch(statuses.length === 0 ? spoiled : url, { method: 'PUT', body });
      statuses.push(response.status);
      return response;
    },
  });
  expect([statuses, asset.status]).toEqual([[403, 200], 'ready']);
});

it('gives a refusal at once, with its code', async () => {
  const { client } = await connect({ credits: 0 });
  const retries = [];
  const onRetry = (error) => retries.push(error);
  await expect(client.separate(file, { onRetry })).rejects.toMatchObject({ status: 402, code: 'insufficient_credits' });
  await expect(client.separate(new Blob(['words']), { onRetry })).rejects.toMatchObject({ code: 'unsupported_media' });
  expect(retries).toEqual([]);
});

it('gives up on a server that stays away, and names it', async () => {
  const { client } = await connect();
  proxy.setDown(true);
  await expect(client.upload(file, { maxRetries: 1 })).rejects.toThrow(`Could not reach ${proxy.url}`);
  proxy.setDown(false);
});

it('cancels the job when it is aborted', async () => {
  await deployment.programs[1].stop();
  await deployment.startWorker({ WORKER_QUEUES: 'media' });
  const { user, client } = await connect();
  const abort = new AbortController();
  const onProgress = ({ stage }) => stage === 'queued' && abort.abort();
  await expect(client.separate(file, { signal: abort.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect((await user.get('/v1/jobs')).body.items).toMatchObject([{ status: 'cancelled' }]);
  expect(await user.balance()).toBe(5);
});
