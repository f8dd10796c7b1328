import { withAccountLock } from '#platform';
import { refusal } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { writeFilm } from '#testing/film-fixtures';

// No separation worker runs here, so jobs stay queued and only the API moves money.
let deployment, secondApi, song;

beforeAll(async () => {
  const environment = { PRICE_TIERS: '2:1,4:2', PAID_MAX_UNFINISHED_JOBS: '60', JOB_STREAMS_PER_USER: '2' };
  deployment = await Deployment.start({ workerQueues: 'media', environment });
  secondApi = `http://127.0.0.1:${(await deployment.startApi()).port}`;
  song = await writeSong(deployment.path('song.wav'), { seconds: 1 });
});
afterAll(() => deployment?.stop());

async function userWithAsset(options) {
  const user = await deployment.createUser(options);
  const { asset_id } = await user.upload(song);
  return { user, body: { asset_id } };
}

/** Sends the same request many times at once, spread over both replicas. */
function atOnce(count, user, request) {
  const replicas = [user, user.with({ url: secondApi })];
  return Promise.all(Array.from({ length: count }, (_, index) => request(replicas[index % 2], index)));
}

const tally = (answers) =>
  Object.fromEntries([...Map.groupBy(answers, (a) => a.status)].map(([k, v]) => [k, v.length]));

const ledgerOf = async (user) =>
  (await user.ledger()).map(({ kind, amount, balance_after }) => [kind, amount, balance_after]);

describe('creating a job', () => {
  it('debits the quoted price: by length, times the passes', async () => {
    const user = await deployment.createUser({ credits: 20 });
    const { asset_id } = await user.upload(await writeSong(deployment.path('longer.wav'), { seconds: 4.5 }));
    const body = { asset_id, config: { quality: 'best' } };
    expect((await user.post('/v1/jobs/quote', body)).body).toMatchObject({ credits: 8, balance: 20 });
    expect(await user.post('/v1/jobs', body)).toMatchObject({
      status: 202,
      body: { status: 'queued', progress: 0, credits: 8, duration_seconds: 4.5, stems: {}, error: null },
    });
    expect(await ledgerOf(user)).toEqual([
      ['grant', 20, 20],
      ['job_debit', -8, 12],
    ]);
  });

  it('prices the chosen track or stretch by its own length, and charges nothing for one that is not there', async () => {
    const user = await deployment.createUser({ credits: 20 });
    const { asset_id, ...asset } = await user.upload(await writeFilm(deployment.path('film.mkv'), song, 7));
    expect(asset).toMatchObject({ duration_seconds: 1, audio_tracks: [{ title: 'Commentary' }, { default: true }] });
    for (const [config, credits, duration_seconds] of [
      [{}, 1, 1],
      [{ audio_track: 1 }, 4, 7],
      [{ audio_track: 1, start_seconds: 2.4, end_seconds: 4.4 }, 1, 2],
      [{ audio_track: 1, start_seconds: 4, end_seconds: 600 }, 2, 3],
    ]) {
      for (const route of ['/v1/jobs/quote', '/v1/jobs']) {
        expect((await user.post(route, { asset_id, config })).body).toMatchObject({ credits, duration_seconds });
      }
    }
    for (const config of [{ audio_track: 3 }, { start_seconds: 1 }, { start_seconds: 0.5, end_seconds: 0.5 }]) {
      expect(refusal(await user.post('/v1/jobs', { asset_id, config }))).toEqual([422, 'unsupported_option']);
    }
    expect(await user.balance()).toBe(12);
  });

  it('gives 3 jobs to 50 requests that have credit for 3', async () => {
    const { user, body } = await userWithAsset({ credits: 3 });
    expect(tally(await atOnce(50, user, (replica) => replica.post('/v1/jobs', body)))).toEqual({ 202: 3, 402: 47 });
    expect(await ledgerOf(user)).toHaveLength(4);
    expect(await user.balance()).toBe(0);
  });

  it("books many users' orders together, each on its own terms, and has none wait for another's account", async () => {
    const [busy, ...others] = await Promise.all([5, 0, 1, 2, 9].map((credits) => userWithAsset({ credits })));
    const order = ({ user, body }) => user.post('/v1/jobs', body);
    let waiting;
    await withAccountLock(deployment.database, busy.user.id, async () => {
      waiting = order(busy);
      const answers = await Promise.all(others.map((each) => Promise.all([each, each, each].map(order))));
      expect(answers.map(tally)).toEqual([{ 402: 3 }, { 202: 1, 402: 2 }, { 202: 2, 402: 1 }, { 202: 3 }]);
    });
    expect((await waiting).status).toBe(202);
    expect(await Promise.all([busy, ...others].map(({ user }) => user.balance()))).toEqual([4, 0, 0, 0, 6]);
  });

  it("books the others when Postgres refuses one user's order", async () => {
    const [faulty, ...others] = await Promise.all([1, 1, 1].map((credits) => userWithAsset({ credits })));
    const sql = (text) => deployment.database.client.$executeRawUnsafe(text);
    await sql(`ALTER TABLE tasks ADD CONSTRAINT refusal CHECK (user_id <> '${faulty.user.id}') NOT VALID`);
    const answers = await Promise.all([faulty, ...others].map(({ user, body }) => user.post('/v1/jobs', body)));
    await sql('ALTER TABLE tasks DROP CONSTRAINT refusal');
    expect(answers.map(({ status }) => status)).toEqual([500, 202, 202]);
    expect(await Promise.all([faulty, ...others].map(({ user }) => user.balance()))).toEqual([1, 0, 0]);
  });

  it("holds the plan's cap under a burst, and frees a place on cancellation", async () => {
    const { user, body } = await userWithAsset({ plan: 'free' });
    const answers = await atOnce(12, user, (replica) => replica.post('/v1/jobs', body));
    expect(tally(answers)).toEqual({ 202: 3, 429: 9 });
    expect(Number(answers.find(({ status }) => status === 429).headers.get('retry-after'))).toBeGreaterThan(0);
    await user.client.cancelJob(answers.find(({ status }) => status === 202).body.job_id);
    expect((await user.post('/v1/jobs', body)).status).toBe(202);
  });

  it('makes one job of one idempotency key sent 20 times at once', async () => {
    const { user, body } = await userWithAsset({ credits: 1 });
    const answers = await atOnce(20, user, (replica) => replica.post('/v1/jobs', body, { 'idempotency-key': 'once' }));
    expect(tally(answers)).toEqual({ 202: 20 });
    expect(new Set(answers.map((answer) => answer.body.job_id)).size).toBe(1);
    expect(await ledgerOf(user)).toHaveLength(2);
  });

  it('compares an idempotent request by meaning, and keeps keys apart by user', async () => {
    const { user, body } = await userWithAsset();
    const headers = { 'idempotency-key': 'shared' };
    const create = (config) => user.post('/v1/jobs', { ...body, config }, headers);
    const first = await create({ output_names: { vocals: 'a', bass: 'b' } });
    expect((await create({ output_names: { bass: 'b', vocals: 'a' }, stems: 4 })).body.job_id).toBe(first.body.job_id);
    expect(refusal(await create({ stems: 2 }))).toEqual([409, 'idempotency_conflict']);

    const other = await userWithAsset();
    const theirs = await other.user.post('/v1/jobs', other.body, headers);
    expect([theirs.status, theirs.body.asset_id]).toEqual([202, other.body.asset_id]);
  });

  it.each([
    [{ config: { stems: 3 } }, [400, 'invalid_request'], 'config.stems'],
    [{ config: { fromat: 'mp3' } }, [400, 'invalid_request'], 'fromat'],
    [{ config: { format: 'wav', bitrate_kbps: 128 } }, [422, 'unsupported_option'], 'bitrate'],
    [{ config: { stems: 6 } }, [422, 'stem_unavailable'], 'guitar'],
    [{ asset_id: undefined }, [400, 'invalid_request'], 'asset_id'],
    [{ asset_id: 'nonsense' }, [404, 'not_found'], 'asset'],
  ])('refuses %j and charges nothing', async (change, expected, named) => {
    const { user, body } = await userWithAsset({ credits: 5 });
    const answer = await user.post('/v1/jobs', { ...body, ...change });
    expect(refusal(answer)).toEqual(expected);
    expect(answer.body.error.message).toContain(named);
    expect(await user.balance()).toBe(5);
  });

  it('stores odd characters in options as text', async () => {
    const { user, body } = await userWithAsset();
    const create = () =>
      user.post(
        '/v1/jobs',
        { ...body, config: { output_names: { vocals: 'a\0b\ud800' } } },
        { 'idempotency-key': 'k' },
      );
    expect((await create()).body.config.output_names).toEqual({ vocals: 'a\ufffdb\ufffd' });
    expect((await create()).status).toBe(202);
  });
});

describe('a queued job', () => {
  it('is refunded once by any number of cancellations', async () => {
    const { user, body } = await userWithAsset({ credits: 5 });
    const { job_id } = await user.startJob(body);
    const answers = await atOnce(10, user, (replica) => replica.post(`/v1/jobs/${job_id}/cancel`));
    for (const answer of answers)
      expect(answer).toMatchObject({ status: 200, body: { status: 'cancelled', refunded: true } });
    expect((await ledgerOf(user)).slice(1)).toEqual([
      ['job_debit', -1, 4],
      ['job_refund', 1, 5],
    ]);
  });

  it('can be retried only once it has finished, as a new job', async () => {
    const { user, body } = await userWithAsset({ credits: 5 });
    const { job_id } = await user.startJob(body, { format: 'flac' });
    expect(refusal(await user.post(`/v1/jobs/${job_id}/retry`))).toEqual([409, 'invalid_state']);
    await user.client.cancelJob(job_id);
    const retry = await user.post(`/v1/jobs/${job_id}/retry`);
    expect(retry).toMatchObject({
      status: 202,
      body: { retry_of: job_id, status: 'queued', config: { format: 'flac' } },
    });
    expect((await user.client.getJob(job_id)).status).toBe('cancelled');
    expect(await user.balance()).toBe(4);
  });

  it('has no outputs yet', async () => {
    const { user, body } = await userWithAsset();
    const { job_id } = await user.startJob(body);
    for (const part of ['preview', 'downloads']) {
      expect(refusal(await user.get(`/v1/jobs/${job_id}/${part}`))).toEqual([409, 'invalid_state']);
    }
  });

  it('is refunded when its file is deleted, even if it was created at that moment', async () => {
    const { user, body } = await userWithAsset({ credits: 30 });
    await user.startJob(body);
    await atOnce(20, user, (replica, index) =>
      index === 10 ? replica.delete(`/v1/me/library/${body.asset_id}`) : replica.post('/v1/jobs', body),
    );
    const jobs = await deployment.database.client.separationJob.findMany({ where: { userId: user.id } });
    expect(new Set(jobs.map((job) => job.status))).toEqual(new Set(['cancelled']));
    expect(await user.balance()).toBe(30);
  });

  it("goes ahead of most of another user's backlog", async () => {
    const [busy, occasional] = [await userWithAsset(), await userWithAsset()];
    const backlog = [];
    for (let count = 0; count < 5; count++) backlog.push(await busy.user.startJob(busy.body));
    const { queue_position } = await occasional.user.startJob(occasional.body);
    const positionOf = async ({ job_id }) => (await busy.user.client.getJob(job_id)).queue_position;
    expect(await positionOf(backlog[0])).toBeLessThan(queue_position);
    expect(await positionOf(backlog[2])).toBeGreaterThan(queue_position);
  });
});

describe('lists', () => {
  it('page by cursor without gaps or repeats', async () => {
    const { user, body } = await userWithAsset();
    const created = [];
    for (let count = 0; count < 5; count++) created.unshift((await user.startJob(body)).job_id);
    for (const [path, field] of [
      ['/v1/jobs', 'job_id'],
      ['/v1/me/credits/ledger', 'job_id'],
    ]) {
      const seen = [];
      for (let cursor = ''; cursor !== undefined;) {
        const page = (await user.get(`${path}?limit=2${cursor}`)).body;
        seen.push(...page.items.flatMap((item) => item[field] ?? []));
        cursor = page.next_cursor ? `&cursor=${page.next_cursor}` : undefined;
      }
      expect(seen).toEqual(created);
      expect(refusal(await user.get(`${path}?cursor=x`))).toEqual([400, 'invalid_request']);
    }
    const [item] = (await user.get('/v1/me/library')).body.items;
    expect(item.jobs.map((job) => job.job_id)).toEqual(created);
  });
});

it("limits each user's progress streams, and frees a place when its client leaves or its job ends", async () => {
  const [hog, other] = await Promise.all(
    [1, 2].map(async () => {
      const { user, body } = await userWithAsset();
      const path = `/v1/jobs/${(await user.startJob(body)).job_id}`;
      const follow = () => fetch(`${user.url}${path}/events`, { headers: { authorization: `Bearer ${user.token}` } });
      return { user, path, follow };
    }),
  );
  const streams = [await hog.follow(), await hog.follow(), await other.follow()];
  expect(streams.map(({ status }) => status)).toEqual([200, 200, 200]);
  const refused = await hog.user.get(`${hog.path}/events`);
  expect([...refusal(refused), refused.headers.get('retry-after')]).toEqual([429, 'rate_limited', '5']);

  await streams.shift().body.cancel();
  await eventually(async () => {
    const stream = await hog.follow();
    expect(stream.status).toBe(200);
    streams.push(stream);
  });
  for (const { user, path } of [hog, other]) await user.post(`${path}/cancel`);
  for (const stream of streams) expect(await stream.text()).toContain('"cancelled"');
  await eventually(async () => expect((await hog.user.get(`${hog.path}/events`)).status).toBe(200));
});
