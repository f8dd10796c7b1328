import { execFileSync } from 'node:child_process';
import { getPriority } from 'node:os';
import { pause } from '#platform';
import { refusal } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { unzip } from '#testing/zip';
import { installFfmpegGate } from './ffmpeg-gate.ts';

const NICE = Math.min(19, getPriority() + 3);
let deployment, db, gate, song, payer, payersJob;

beforeAll(async () => {
  const environment = { FREE_DAILY_MEDIA_SECONDS: '1000', FREE_DAILY_REFUNDED_SECONDS: '500' };
  deployment = await Deployment.start({ workerQueues: null, environment });
  db = deployment.database.client;
  gate = await installFfmpegGate(deployment.path('gate'));
  await deployment.startWorker({
    WORKER_QUEUES: 'separation,media',
    WORKER_MEDIA_CONCURRENCY: '1',
    WORKER_BACKGROUND_NICE: String(NICE),
    WORKER_OVERTAKING_SECONDS: '1.5',
    FFMPEG_PATH: gate.path,
  });
  song = await writeSong(deployment.path('song.wav'), { seconds: 1 });
  payer = await deployment.createUser();
  payersJob = await payer.runJob(await payer.upload(song), { stems: 2 });
});
afterAll(() => deployment?.stop());

const attemptsOf = (taskId) => db.taskAttempt.findMany({ where: { taskId }, orderBy: { number: 'asc' } });
const usageOf = async (user) => (await user.get('/v1/me/usage')).body;
const startExport = (user, { asset_id }, count, format) =>
  user.post('/v1/exports', { tracks: Array(count).fill({ asset_id }), options: { format } });
const startMix = (user, { job_id }, vocals, format = 'wav') =>
  user.post(`/v1/jobs/${job_id}/mixes`, { gains: { vocals }, format });
const completed = (user, path) =>
  eventually(async () => {
    const { body } = await user.get(path);
    expect(body.status).toBe('completed');
    return body;
  });

async function freeCustomer() {
  const user = await deployment.createUser({ plan: 'free' });
  return { user, asset: await user.upload(song) };
}

/** Freezes the ffmpeg that encodes what `start` orders. Resolves to the order's answer and the way to let it go on. */
async function held(format, start) {
  await gate.freezeNext(`-f ${format}`);
  const { body } = await start();
  const pid = await gate.frozenPid();
  // Repeated, since the script may not have stopped itself yet.
  const release = () => eventually(() => expect(() => process.kill(pid, 'SIGCONT')).toThrow('ESRCH'));
  return { ...body, pid, release };
}

/** Makes a running attempt look as though it had begun that long ago. */
const age = (taskId, seconds) =>
  db.taskAttempt.updateMany({
    where: { taskId, outcome: null },
    data: { startedAt: new Date(Date.now() - seconds * 1000) },
  });

function expectRefusedUntilMidnight(answer, code) {
  expect(refusal(answer)).toEqual([429, code]);
  const until = Date.parse(answer.headers.get('date')) + 1000 * Number(answer.headers.get('retry-after'));
  expect((until + 60_000) % 86_400_000).toBeLessThan(120_000);
}

it('checks uploads and mixes beside a full worker, and has a long export make way', async () => {
  const { user: hog, asset } = await freeCustomer();
  const hogsJob = await hog.runJob(asset, { stems: 2 });
  const long = await held('flac', () => startExport(hog, asset, 3, 'flac'));
  await eventually(() => expect(getPriority(long.pid)).toBe(NICE));
  const slowMix = await held('ogg', () => startMix(hog, hogsJob, 1, 'ogg'));

  const payersAsset = await payer.upload(song);
  await completed(payer, `/v1/mixes/${(await startMix(payer, payersJob, 1)).body.mix_id}`);
  await slowMix.release();

  const short = (await startExport(payer, payersAsset, 1, 'wav')).body;
  await pause(600);
  await long.release();
  const first = await completed(payer, `/v1/exports/${short.export_id}`);
  const second = await completed(hog, `/v1/exports/${long.export_id}`);
  expect(first.finished_at < second.finished_at).toBe(true);
  expect((await attemptsOf(long.export_id)).map(({ outcome }) => outcome)).toEqual(['yielded', 'completed']);

  const files = await unzip(await (await fetch(second.download.url)).bytes());
  expect(Object.keys(files)).toEqual(second.tracks.flatMap((track) => track.files));
  expect(new Set(Object.values(files).map(({ length }) => length)).size).toBe(1);
  await eventually(async () => expect(await deployment.storage.listKeys(`outputs/${long.export_id}/`)).toHaveLength(1));
});

it("runs a short paid job beside a free plan's, whose rest is not counted against its user", async () => {
  const { user, asset } = await freeCustomer();
  const [other, tooLong] = [await freeCustomer(), await payer.upload(await writeSong(deployment.path('two.wav')))];
  const config = { stems: 2, single_stem: 'vocals', format: 'flac' };
  const free = await held('flac', () => user.post('/v1/jobs', { asset_id: asset.asset_id, config }));
  const waiting = [await other.user.startJob(other.asset), await payer.startJob(tooLong)];

  expect((await payer.runJob(payersJob)).status).toBe('completed');
  for (const { job_id } of waiting) expect(await attemptsOf(job_id)).toEqual([]);
  await free.release();
  await completed(user, `/v1/jobs/${free.job_id}`);
  const [attempt, ...others] = await attemptsOf(free.job_id);
  expect(others).toEqual([]);
  expect(attempt.idleSeconds).toBeGreaterThan(0);
  await Promise.all([other.user, payer].map(({ client }, at) => client.watchJob(waiting[at].job_id)));
});

it("keeps free plans' jobs in a process of low priority, so that a crash during overtaking costs one job one attempt", async () => {
  const { user, asset } = await freeCustomer();
  const config = { stems: 2, single_stem: 'vocals', format: 'flac' };
  async function heldJob(owner, { asset_id }) {
    const job = await held('flac', () => owner.post('/v1/jobs', { asset_id, config }));
    return { ...job, inference: Number(execFileSync('ps', ['-o', 'ppid=', '-p', String(job.pid)])) };
  }
  async function faultsOf(owner, { job_id }) {
    await completed(owner, `/v1/jobs/${job_id}`);
    return (await attemptsOf(job_id)).map(({ errorCode }) => errorCode);
  }
  const free = await heldJob(user, asset);
  const crashing = await heldJob(payer, payersJob);
  expect(getPriority(free.inference)).toBeGreaterThanOrEqual(Math.round((NICE * 2) / 3));
  expect(getPriority(crashing.inference)).toBe(getPriority());
  process.kill(crashing.inference, 'SIGKILL');
  expect(await faultsOf(payer, crashing)).toEqual(['inference_crashed', null]);
  expect(await attemptsOf(free.job_id)).toMatchObject([{ outcome: null }]);

  const bystander = await heldJob(payer, payersJob);
  process.kill(free.inference, 'SIGKILL');
  await eventually(async () => expect((await attemptsOf(free.job_id))[0].outcome).toBe('failed'));
  await bystander.release();
  expect(await faultsOf(payer, bystander)).toEqual([null]);
  expect(await faultsOf(user, free)).toEqual(['inference_crashed', null]);
  expect(await user.balance()).toBe(99);
});

it("refuses uploads by every way in once their checks have used the day's allowance, and nothing else", async () => {
  const { user, asset } = await freeCustomer();
  const used = await db.dailyCompute.findUnique({ where: { userId: user.id } });
  expect(used).toMatchObject({ checkSeconds: (await attemptsOf(asset.asset_id))[0].computeSeconds, mediaSeconds: 0 });
  await db.dailyCompute.update({ where: { userId: user.id }, data: { checkSeconds: 3600 } });

  const form = new FormData();
  form.set('audio', new Blob(['abc']), 'a.wav');
  const announced = await user.post('/v1/uploads/initialize', { filename: 'a.wav', size_bytes: 3 });
  for (const answer of [announced, await user.post('/v1/separate', form)]) {
    expectRefusedUntilMidnight(answer, 'media_allowance_used');
  }
  expect(await usageOf(user)).toMatchObject({ check_seconds: 3600, check_limit_seconds: 3600 });
  expect((await user.runJob(asset, { stems: 2 })).status).toBe('completed');
});

it("refuses free media work past the day's allowance, counting what still runs and what was cancelled", async () => {
  const { user, asset } = await freeCustomer();
  const job = await user.runJob(asset, { stems: 2 });
  const running = await held('flac', () => startExport(user, asset, 1, 'flac'));
  await age(running.export_id, 1000);
  expectRefusedUntilMidnight(await startMix(user, job, 1), 'media_allowance_used');
  await user.post(`/v1/exports/${running.export_id}/cancel`);
  await running.release();

  expectRefusedUntilMidnight(await startExport(user, asset, 1, 'wav'), 'media_allowance_used');
  const pack = { asset_id: asset.asset_id, separate: false };
  expectRefusedUntilMidnight(await user.post('/v1/sample-packs', pack), 'media_allowance_used');
  const usage = await usageOf(user);
  expect(usage).toMatchObject({ media_limit_seconds: 1000, refunded_seconds: 0 });
  expect(usage.media_seconds).toBe(Math.floor((await attemptsOf(running.export_id))[0].computeSeconds));
  expect((await user.runJob(await user.upload(song))).status).toBe('completed');

  await db.dailyCompute.update({ where: { userId: user.id }, data: { day: new Date(Date.now() - 86_400_000) } });
  await completed(user, `/v1/mixes/${(await startMix(user, job, 1)).body.mix_id}`);
  expect((await usageOf(user)).media_seconds).toBeLessThan(1000);
});

it("refunds every cancelled job in full, and takes no more once they have used the day's allowance", async () => {
  const { user, asset } = await freeCustomer();
  const order = { asset_id: asset.asset_id, config: { stems: 2, single_stem: 'vocals', format: 'flac' } };
  for (const key of ['first', 'second']) {
    const job = await held('flac', () => user.post('/v1/jobs', order, { 'idempotency-key': key }));
    await age(job.job_id, 250);
    expect(await user.client.cancelJob(job.job_id)).toMatchObject({ refunded: true });
    await job.release();
  }
  expect(await user.balance()).toBe(100);
  expect((await usageOf(user)).refunded_seconds).toBeGreaterThanOrEqual(500);

  expectRefusedUntilMidnight(await user.post('/v1/jobs', order), 'refund_allowance_used');
  const karaoke = { tracks: [{ asset_id: asset.asset_id }], options: { format: 'wav', channels: 'separate' } };
  expectRefusedUntilMidnight(await user.post('/v1/exports', karaoke), 'refund_allowance_used');
  await expect(user.client.createJob(order)).rejects.toMatchObject({ code: 'refund_allowance_used' });
  expect((await user.post('/v1/jobs', order, { 'idempotency-key': 'first' })).body.status).toBe('cancelled');
  expect((await payer.runJob(payersJob)).status).toBe('completed');
});
