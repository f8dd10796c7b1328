import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { eventually } from '#testing/eventually';
import { startFaultProxy } from '#testing/fault-proxy';
import { startLoopbackServer } from '#testing/loopback-server';
import { inferencePidOf } from '#testing/processes';
import { repositoryRoot } from '#testing/test-data';
import { writeTinyModel } from '#testing/tiny-model';
import { installFfmpegGate } from './ffmpeg-gate.ts';

const HEALTH_CHECK = join(repositoryRoot, 'dist/apps/worker/src/health-check.js');

/** `given` returns the deployment, a user and their file. No other worker may be running. */
export function describeRecovery(given) {
  let deployment, user, asset, gate, proxies, port, worker;

  const attemptsOf = (taskId) =>
    deployment.database.client.taskAttempt.findMany({ where: { taskId }, orderBy: { number: 'asc' } });
  const endingsOf = async (id) => (await attemptsOf(id)).map(({ outcome, errorCode }) => errorCode ?? outcome);
  const logged = (text) => worker.lines.filter((line) => line.includes(text));
  const setDown = (down) => proxies.forEach((proxy) => proxy.setDown(down));
  const health = () =>
    promisify(execFile)(process.execPath, [HEALTH_CHECK], { env: { WORKER_HEALTH_PORT: port } }).then(
      ({ stdout }) => [0, stdout.trim()],
      ({ code, stdout }) => [code, stdout.trim()],
    );
  const startWorker = (environment) =>
    deployment.startWorker({
      WORKER_QUEUES: 'separation,media',
      WORKER_HEALTH_PORT: port,
      FFMPEG_PATH: gate.path,
      S3_ENDPOINT: proxies[0].url,
      SQS_ENDPOINT: proxies[1].url,
      STRIPE_SECRET_KEY: 'not-for-children',
      ...environment,
    });

  beforeAll(async () => {
    ({ deployment, user, asset } = await given());
    gate = await installFfmpegGate(deployment.path('gate'));
    const { objectStore, queues } = deployment.infrastructure;
    proxies = [await startFaultProxy(objectStore.port), await startFaultProxy(queues.port)];
    const placeholder = await startLoopbackServer();
    ({ port } = new URL(placeholder.url));
    await placeholder.stop();
  });
  afterAll(() => proxies?.forEach((proxy) => proxy.stop()));

  it('is healthy only once it has started', async () => {
    await gate.freezeNext('-version');
    const starting = startWorker({ STEMHOUSE_MODEL_DIR: await writeTinyModel(deployment.path('own-models')) });
    const pid = await gate.frozenPid();
    expect(await health()).toEqual([1, 'The worker is starting.']);
    await eventually(() => expect(() => process.kill(pid, 'SIGCONT')).toThrow('ESRCH'));
    worker = await starting;
    expect(await health()).toEqual([0, 'Healthy.']);
  });

  it('keeps finished work through an outage, takes no more meanwhile, and stays healthy', async () => {
    await gate.freezeNext('-f flac');
    const [storing, waiting] = [await user.startJob(asset, { stems: 2, format: 'flac' }), await user.startJob(asset)];
    const pid = await gate.frozenPid();
    setDown(true);
    await eventually(() => expect(() => process.kill(pid, 'SIGCONT')).toThrow('ESRCH'));
    await eventually(async () => expect((await attemptsOf(storing.job_id))[0].idleSeconds).toBeGreaterThan(1));
    expect(await health()).toEqual([0, 'Healthy.']);
    setDown(false);
    for (const { job_id } of [storing, waiting]) {
      expect((await user.client.watchJob(job_id)).status).toBe('completed');
      expect(await endingsOf(job_id)).toEqual(['completed']);
    }
  });

  it('puts off a job that it cannot fetch, at no cost in attempts', async () => {
    proxies[0].setDown(true);
    const { job_id: id } = await user.startJob(asset, { stems: 2 });
    await eventually(async () => expect(await endingsOf(id)).toEqual(['service_unavailable']));
    proxies[0].setDown(false);
    expect((await user.client.watchJob(id)).status).toBe('completed');
    expect(await deployment.database.client.task.findUnique({ where: { id } })).toMatchObject({ failures: 0 });
  });

  it('passes no secret to ffmpeg or the inference process', async () => {
    const { AWS_SECRET_ACCESS_KEY, DATABASE_URL } = deployment.environment;
    const engine =
      process.platform === 'linux'
        ? await readFile(`/proc/${inferencePidOf(worker.child.pid)}/environ`, 'utf8')
        : 'PATH=';
    for (const environment of [await gate.environments(), engine]) {
      expect(environment).toContain('PATH=');
      for (const secret of [AWS_SECRET_ACCESS_KEY, DATABASE_URL, 'not-for-children'])
        expect(environment).not.toContain(secret);
    }
  });

  it('stops taking work and exits once it is the broken part itself', async () => {
    const exited = once(worker.child, 'close');
    await rm(deployment.path('own-models'), { recursive: true });
    const { job_id: id } = await user.startJob(asset, { stems: 2 });
    expect(await exited).toEqual([1, null]);
    expect(logged('"worker_gave_up"').join()).toContain('model_unavailable');
    expect(await endingsOf(id)).toEqual(['model_unavailable']);
    expect((await health())[0]).toBe(1);

    // On a loaded machine, even starting can take longer than this limit.
    worker = await eventually(() => startWorker({ STEMHOUSE_STALL_SECONDS: '5' }));
    expect((await user.client.watchJob(id)).status).toBe('completed');
  });

  it('kills a frozen inference process and a frozen ffmpeg, and tries their tasks again', async () => {
    const done = await user.runJob(asset, { stems: 2 });
    const inference = inferencePidOf(worker.child.pid);
    process.kill(inference, 'SIGSTOP');
    await gate.freezeNext('-f ogg');
    const { job_id } = await user.startJob(asset, { stems: 2 });
    const { mix_id } = (await user.post(`/v1/jobs/${done.job_id}/mixes`, { gains: { vocals: 1 }, format: 'ogg' })).body;
    const ffmpeg = await gate.frozenPid();

    await eventually(async () => expect(await endingsOf(job_id)).toEqual(['inference_stalled', 'completed']));
    await eventually(async () => expect(await endingsOf(mix_id)).toEqual(['ffmpeg_stalled', 'completed']));
    for (const pid of [inference, ffmpeg]) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    expect(logged('"worker_stuck"').map((line) => JSON.parse(line).cause)).toEqual(
      expect.arrayContaining(['inference', 'ffmpeg']),
    );
  });
}
