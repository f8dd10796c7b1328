import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Stemhouse } from '#client/node';
import { startFaultProxy } from '#testing/fault-proxy';

const wait = async () => undefined;

export function describeSdk(service) {
  let proxy, file;

  beforeAll(async () => {
    proxy = await startFaultProxy(service.deployment.programs[0].port);
    file = new Blob([service.song]);
  });
  afterAll(() => proxy?.stop());

  async function connect(options) {
    const user = await service.deployment.createUser({ credits: 5, ...options });
    return { user, client: new Stemhouse({ baseUrl: proxy.url, token: user.token }) };
  }

  async function expectSameStemEveryWay(client, job) {
    const folder = service.deployment.path('sdk', 'drums');
    const { target } = await client.downloadAll(job, folder);
    await client.downloadFile(job.job_id, 'target', join(folder, 'again.wav'));
    await expect(client.downloadFile(job.job_id, 'piano', target)).rejects.toThrow('no piano stem');

    const saved = await readFile(target);
    expect(saved.length).toBeGreaterThan(44_100 * 4);
    expect(saved.equals(await readFile(join(folder, 'again.wav')))).toBe(true);
    expect(saved.equals(await client.downloadBytes(job.job_id, 'target'))).toBe(true);
    expect(saved.equals(await (await client.downloadBlob(job.job_id, 'target')).bytes())).toBe(true);
    expect((await readdir(folder)).sort()).toEqual(['again.wav', 'residual.wav', 'target.wav']);
  }

  it('separates bytes by a description, and pays once although the answer to every step is lost', async () => {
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
    const job = await client.separate(service.song, {
      description: 'only the drums',
      onProgress: ({ stage }) => stages.add(stage),
      wait,
    });
    const target = await client.download(job.job_id, 'target', (response) => response.blob(), { wait });

    expect(proxy.lostAnswers()).toBe(steps.length);
    expect(target.size).toBeGreaterThan(44_100 * 4);
    expect([...stages]).toEqual(expect.arrayContaining(['uploading', 'separating']));
    expect(await user.balance()).toBe(4);
    await expectSameStemEveryWay(client, job);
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
    await expect(client.separate(file, { onRetry })).rejects.toMatchObject({
      status: 402,
      code: 'insufficient_credits',
    });
    await expect(client.separate(new Blob(['words']), { onRetry })).rejects.toMatchObject({
      code: 'unsupported_media',
    });
    expect(retries).toEqual([]);
  });

  it('gives up on a server that stays away, and names it', async () => {
    const { client } = await connect();
    proxy.setDown(true);
    await expect(client.upload(file, { maxRetries: 1, wait })).rejects.toThrow(`Could not reach ${proxy.url}`);
    proxy.setDown(false);
  });

  it('cancels the job when it is aborted', async () => {
    const { user, client } = await connect();
    const abort = new AbortController();
    const onProgress = ({ stage }) => stage === 'queued' && abort.abort();
    const run = service.whileQueued(() => client.separate(file, { signal: abort.signal, onProgress }));
    await expect(run).rejects.toMatchObject({ name: 'AbortError' });
    expect((await user.get('/v1/jobs')).body.items).toMatchObject([{ status: 'cancelled' }]);
    expect(await user.balance()).toBe(5);
  });

  it('resumes a run at any stage and pays once, but not with another file', async () => {
    const { user, client } = await connect();
    const ids = [];
    const options = { config: { single_stem: 'bass' }, onStart: (id) => ids.push(id) };
    const crash = { ...options, sendPart: () => Promise.reject(new Error('crashed')) };
    await expect(client.separate(service.songPath, crash)).rejects.toThrow('crashed');
    const job = await client.separate(service.songPath, { ...options, resumeId: ids[0] });
    // Nothing is left to send, so the crash is not reached.
    const again = await client.separate(service.songPath, { ...crash, resumeId: ids[0] });
    expect([again.job_id, again.filename, new Set(ids).size, await user.balance()]).toEqual([
      job.job_id,
      'song.wav',
      1,
      4,
    ]);

    await expect(client.separate(service.song, { ...crash, filename: 'take 2.wav', resumeId: ids[0] })).rejects.toThrow(
      'crashed',
    );
    expect(new Set(ids).size).toBe(2);
  });

  it('finishes a batch past bad files and the job cap', async () => {
    const { user, client } = await connect({ plan: 'free' });
    const files = [service.deployment.path('missing.wav'), new Blob(['words']), ...Array(3).fill(service.songPath)];
    const capped = Promise.withResolvers();
    const options = { concurrency: 5, config: { single_stem: 'bass' }, onRetry: capped.resolve };
    let batch;
    await service.whileQueued(async () => {
      batch = client.separateAll(files, options);
      expect(await capped.promise).toMatchObject({ code: 'too_many_jobs' });
    });
    const endings = (await batch).map(({ job, error }) => error?.code ?? job.status);
    expect(endings).toEqual(['ENOENT', 'unsupported_media', ...Array(3).fill('completed')]);
    expect(await user.balance()).toBe(2);
  });
}
