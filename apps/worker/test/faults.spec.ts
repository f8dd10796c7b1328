import { readdir } from 'node:fs/promises';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { inferencePidOf } from '#testing/processes';
import { writeTinyModel } from '#testing/tiny-model';
import { describePartialPreviews } from './partial.suite.ts';
import { describeRecovery } from './recovery.suite.ts';

let deployment, user, asset, worker, balanceBefore;

beforeAll(async () => {
  deployment = await Deployment.start({ workerQueues: 'media', environment: { TASK_MAX_ATTEMPTS: '2' } });
  user = await deployment.createUser();
  asset = await user.upload(await writeSong(deployment.path('song.flac'), { seconds: 5 }));
  worker = await deployment.startWorker();
});
beforeEach(async () => (balanceBefore = await user.balance()));
afterAll(() => deployment?.stop());

const client = () => deployment.database.client;
const spent = async () => balanceBefore - (await user.balance());
const attemptsOf = (id) => client().taskAttempt.findMany({ where: { taskId: id }, orderBy: { number: 'asc' } });
const outcomesOf = async (id) => (await attemptsOf(id)).map(({ outcome }) => outcome);
const untilOutcomes = (id, outcomes) => eventually(async () => expect(await outcomesOf(id)).toEqual(outcomes));

/** Starts a job and holds it in mid-run by pausing the inference process, so that no test has to win a race. */
async function heldJob(source = asset) {
  const inference = inferencePidOf(worker.child.pid);
  process.kill(inference, 'SIGSTOP');
  const { job_id: id } = await user.startJob(source, { stems: 2 });
  await untilOutcomes(id, [null]);
  await eventually(async () =>
    expect((await readdir(deployment.path('scratch'), { recursive: true })).join()).toContain('stems'),
  );
  return { id, inference, release: () => process.kill(inference, 'SIGCONT') };
}

async function expectDeliveredOnce(id, attempt) {
  const job = await user.client.watchJob(id);
  expect(job.status).toBe('completed');
  expect(job.stems.vocals).toContain(`/attempt-${attempt}/`);
  expect(await spent()).toBe(1);
}

it('stops a cancelled job, refunds it once and stays warm', async () => {
  const { id, inference, release } = await heldJob();
  expect(await user.client.cancelJob(id)).toMatchObject({ status: 'cancelled', refunded: true });
  release();
  await expectDeliveredOnce((await user.startJob(asset)).job_id, 1);
  expect(await user.client.getJob(id)).toMatchObject({ status: 'cancelled', stems: {} });
  expect(inferencePidOf(worker.child.pid)).toBe(inference);
  await eventually(async () => expect(await deployment.storage.listKeys(`outputs/${id}/`)).toEqual([]));
});

it('refunds a job whose file is deleted under it, and keeps none of its objects', async () => {
  const doomed = await user.upload(deployment.path('song.flac'));
  const { id, release } = await heldJob(doomed);
  await user.delete(`/v1/me/library/${doomed.asset_id}`);
  release();
  await eventually(() => expect(worker.lines.filter((line) => line.includes(id)).join()).toContain('lease_lost'));
  expect(await spent()).toBe(0);
  await eventually(async () => expect((await deployment.storage.listKeys('')).join()).not.toMatch(`${id}`));
  await eventually(async () => expect((await deployment.storage.listKeys('')).join()).not.toMatch(doomed.asset_id));
});

it('loses one attempt, not the worker, when the inference process dies', async () => {
  const { id, inference } = await heldJob();
  process.kill(inference, 'SIGKILL');
  await expectDeliveredOnce(id, 2);
  expect(await attemptsOf(id)).toMatchObject([{ outcome: 'failed', errorCode: 'inference_crashed' }, {}]);
  expect(await client().usageLog.count({ where: { jobId: id } })).toBe(2);
});

it('runs a job once although its message comes five times', async () => {
  const { job_id } = await user.startJob(asset);
  const queue = deployment.queues.named('separation');
  await queue.send(Array(4).fill(JSON.stringify({ task_id: job_id })));
  await expectDeliveredOnce(job_id, 1);
  await eventually(async () => expect(await queue.depth()).toEqual({ visible: 0, inFlight: 0 }));
  expect(await outcomesOf(job_id)).toEqual(['completed']);
});

it('hands its job back on SIGTERM, at no cost in attempts', async () => {
  const { id } = await heldJob();
  expect(await worker.stop()).toBe(0);
  expect(await outcomesOf(id)).toEqual(['handed_back']);
  expect(await user.client.getJob(id)).toMatchObject({ status: 'queued', progress: 0 });
  expect((await client().task.findUnique({ where: { id } })).failures).toBe(0);
  expect(await readdir(deployment.path('scratch'))).toEqual([]);

  worker = await deployment.startWorker({ WORKER_LEASE_SECONDS: '6' });
  await expectDeliveredOnce(id, 2);
});

it('renews its lease while it works, and cannot publish after it has slept through it', async () => {
  const { id, release } = await heldJob();
  const leaseEnd = async () => (await client().task.findUnique({ where: { id } })).leaseExpiresAt.getTime();
  const first = await leaseEnd();
  await eventually(async () => expect(await leaseEnd()).toBeGreaterThan(first));

  const sleeper = worker;
  sleeper.child.kill('SIGSTOP');
  release();
  worker = await deployment.startWorker();
  await expectDeliveredOnce(id, 2);

  sleeper.child.kill('SIGCONT');
  await eventually(() => expect(sleeper.lines.filter((line) => line.includes(id)).join()).toContain('lease_lost'));
  await sleeper.stop();
  expect(await outcomesOf(id)).toEqual(['lease_expired', 'completed']);
  await expectDeliveredOnce(id, 2);
  await eventually(async () => expect(await deployment.storage.listKeys(`outputs/${id}/attempt-1/`)).toEqual([]));
});

it('fails and refunds a job once its attempts are used up', async () => {
  const vanished = await user.upload(deployment.path('song.flac'));
  await deployment.storage.deletePrefix(`originals/${vanished.asset_id}/`);
  const job = await user.runJob(vanished);
  expect(job).toMatchObject({ status: 'failed', error_code: 'internal_error', refunded: true, stems: {} });
  const attempts = await attemptsOf(job.job_id);
  expect(attempts.map(({ errorDetail }) => errorDetail)).toEqual(Array(2).fill(expect.stringContaining('NoSuchKey')));
  expect(await spent()).toBe(0);
});

it('never delivers what a broken model produced', async () => {
  await worker.stop();
  // Were it the usual model, the worker would not pass its warm-up.
  const broken = await writeTinyModel(deployment.path('broken'));
  await writeTinyModel(broken, { outputGain: NaN, manifest: { id: 'unusual', relative_cost: 2 } });
  worker = await deployment.startWorker({ STEMHOUSE_MODEL_DIR: broken });
  const job = await eventually(() => user.runJob(asset, { model: 'unusual' }));
  expect(job).toMatchObject({ status: 'failed', error_code: 'invalid_model_output', refunded: true, stems: {} });
  expect(await outcomesOf(job.job_id)).toEqual(['failed']);
  expect(await spent()).toBe(0);
});

it.each([
  [{ STEMHOUSE_PROVIDER: 'cuda', CUDA_VISIBLE_DEVICES: '' }, /provider_unavailable.*cuda/is],
  [{ STEMHOUSE_MODEL_DIR: '/nonexistent' }, /model_unavailable/],
  [{ S3_BUCKET: '', WORKER_QUEUES: 'gpu' }, /S3_BUCKET: is required.*WORKER_QUEUES/s],
])('refuses to start with %j', async (environment, message) => {
  await expect(deployment.startWorker(environment)).rejects.toThrow(message);
});

describe('the preview of a running job', () =>
  describePartialPreviews(async () => {
    await worker.stop();
    return deployment;
  }));

describe('a worker on its own', () =>
  describeRecovery(async () => {
    await Promise.all(deployment.programs.slice(1).map((program) => program.stop()));
    return { deployment, user, asset };
  }));
