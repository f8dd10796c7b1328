import { readdir, readFile, writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { refusal } from '#testing/api-user';
import { decodeFile, signalToErrorDb, sumOf, writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { writeTinyModel } from '#testing/tiny-model';

let deployment, user, asset, song;

const scored = (vocals) => [{ source: 'A test', sdr: { vocals } }];
const put = (key, content) =>
  deployment.storage.upload(key, Readable.from([Buffer.from(content)]), 'text/plain', new AbortController().signal);

/** What `aws s3 sync` does, with the manifest first. `weights` replaces the graph, and null leaves it out. */
async function publish(manifest, { weights, ...options } = {}) {
  await writeTinyModel(deployment.path('staged'), { manifest, ...options });
  const staged = (name) => readFile(deployment.path('staged', manifest.id, name));
  await put(`${manifest.id}/model.json`, await staged('model.json'));
  if (weights !== null)
    await put(`${manifest.id}/${manifest.id}.onnx`, weights ?? (await staged(`${manifest.id}.onnx`)));
}

const offeredTo = async (caller, query = '') => (await caller.get(`/v1/models${query}`)).body.items.map(({ id }) => id);
const untilOffered = (ids) => eventually(async () => expect(await offeredTo(user)).toEqual(ids));
const order = (terms, headers) => user.post('/v1/jobs', { asset_id: asset.asset_id, ...terms }, headers);
const preview = (description, config) => user.post('/v1/descriptions/preview', { description, config });

async function audioAt(url) {
  const path = deployment.path('download.wav');
  await writeFile(path, Buffer.from(await (await fetch(url)).arrayBuffer()));
  return decodeFile(path);
}

beforeAll(async () => {
  // The local store has one bucket, so it holds the models too.
  const environment = { MODEL_BUCKET: 'stemhouse', MODEL_SYNC_SECONDS: '1' };
  deployment = await Deployment.start({ workerQueues: 'media', environment });
  user = await deployment.createUser();
  song = await writeSong(deployment.path('song.wav'), { seconds: 1 });
  asset = await user.upload(song);
  await put('disabled.txt', 'HTDemucs\r\n');
  await put('broken/model.json', '{ not JSON');
  await publish({ id: 'unfinished' }, { weights: null });
  await publish({ id: 'good', aliases: ['Good.onnx'], scores: scored(9), commercial_use: false });
  await publish({ id: 'fair', scores: scored(7), commercial_use: false }, { outputGain: 0.5 });
  await untilOffered(['drum_parts', 'fair', 'good', 'rnnoise']);
});
afterAll(() => deployment.stop());

describe('before any separation worker has run', () => {
  it('says what the whole models in the bucket can do', async () => {
    const { body } = await deployment.anonymous.get('/v1/models');
    expect(body).toMatchObject({ stem_counts: [2, 4], free_text: false });
    expect(body.sounds).toEqual(['vocals', 'drums', 'bass', 'other', 'instrumental', 'speech', 'noise']);
    expect(body.ensemble_presets.map(({ name }) => name)).toContain('vocal_clean');
    expect(await offeredTo(user, '?stem=instrumental')).toEqual(['good', 'fair']);
  });

  it('shows how words are understood', async () => {
    expect((await preview('No drums or bass, pls')).body).toMatchObject({
      action: 'remove',
      sounds: ['drums', 'bass'],
      interpretation: { target: 'everything but the drums and bass', residual: 'the drums and bass' },
      passes: 1,
    });
    expect((await preview('remove the background noise', { quality: 'best' })).body).toMatchObject({
      interpretation: { target: 'the speech', residual: 'everything but the speech' },
      models: ['rnnoise'],
      passes: 1,
    });
  });

  it('says so when two sounds come in one stem, and offers them apart', async () => {
    const { body } = await preview('split vocals and drums');
    expect(body.interpretation).toEqual({
      target: 'the vocals and drums',
      residual: 'everything but the vocals and drums',
      note: 'The vocals and drums come together in one stem, not as a stem each.',
    });
    expect(body.suggestions[0]).toEqual({ label: 'Split into 4 stems', stems: 4 });
  });

  it('offers with a refusal what can be done instead, and names no model', async () => {
    const { error } = (await order({ description: 'quitar los coros' })).body;
    expect(error.message).not.toMatch(/good|fair|rnnoise/);
    expect(error.suggestions).toEqual([{ label: 'Remove the vocals', description: 'Remove the vocals' }]);
    expect((await preview(error.suggestions[0].description)).body).toMatchObject({
      action: 'remove',
      sounds: ['vocals'],
    });
  });

  it.each([
    [{ description: 'the dog barking' }, 'stem_unavailable', /"dog barking".*vocals, drums, bass/],
    [{ description: 'backing vocals only' }, 'stem_unavailable', /"backing vocals"/],
    [{ description: 'the guitar' }, 'stem_unavailable', /guitar/],
    [{ description: 'vocals but no vocals' }, 'description_not_understood', /can be isolated/],
    [{ description: ' \0 ' }, 'description_not_understood', /Name a sound/],
    [{ config: { stems: 6 } }, 'stem_unavailable', /guitar or piano/],
    [{ config: { model: 'unfinished' } }, 'model_not_installed', /fair, good, rnnoise/],
    [{ config: { model: 'htdemucs' } }, 'model_not_installed', /htdemucs/],
  ])('refuses %j and charges nothing', async (terms, code, message) => {
    const balance = await user.balance();
    const answer = await order(terms);
    expect(refusal(answer)).toEqual([422, code]);
    expect(answer.body.error.message).toMatch(message);
    if (terms.description)
      expect((await preview(terms.description)).body.error.message).toBe(answer.body.error.message);
    expect(await user.balance()).toBe(balance);
  });

  it('takes a description in either place, but not two', async () => {
    const key = { 'idempotency-key': 'described' };
    const { body: job } = await order({ description: 'drums' }, key);
    expect((await order({ config: { description: 'drums' } }, key)).body.job_id).toBe(job.job_id);
    expect(refusal(await order({ description: 'bass' }, key))).toEqual([409, 'idempotency_conflict']);
    const twice = await order({ description: 'drums', config: { description: 'bass' } });
    expect(refusal(twice)).toEqual([400, 'invalid_request']);
    await user.post(`/v1/jobs/${job.job_id}/cancel`);
    expect((await user.post(`/v1/jobs/${job.job_id}/retry`)).body).toMatchObject({ description: 'drums', credits: 1 });
  });

  it('prices an ensemble by all its passes', async () => {
    const config = { quality: 'best', ensemble: { models: ['GOOD.onnx', 'fair'] } };
    const { body } = await user.post('/v1/jobs/quote', { asset_id: asset.asset_id, config });
    expect(body).toMatchObject({ credits: 4, passes: 4, models: ['good', 'fair'] });
  });

  it('with a live Stripe key, sells only what has a grant or is the operator’s by right', async () => {
    const stripe = await startLoopbackServer(({ response }) => response.writeHead(503).end());
    const live = { STRIPE_SECRET_KEY: 'sk_live_unreal', STRIPE_API_URL: stripe.url };
    const api = await deployment.startApi({ ...live, MODEL_RIGHTS_HELD: 'Fair' });
    const strict = user.with({ url: `http://127.0.0.1:${api.port}` });
    const quote = (caller, config) => caller.post('/v1/jobs/quote', { asset_id: asset.asset_id, config });

    expect(await offeredTo(strict)).toEqual(['drum_parts', 'fair', 'rnnoise']);
    expect((await quote(strict, { stems: 2 })).body.models).toEqual(['fair']);
    const named = await strict.post('/v1/jobs', { asset_id: asset.asset_id, config: { model: 'good' } });
    expect(refusal(named)).toEqual([422, 'model_not_licensed']);
    expect((await quote(user, { stems: 2 })).body.models).toEqual(['good']);
    await Promise.all([api, stripe].map((server) => server.stop()));
  });
});

describe('once a separation worker starts', () => {
  let worker, priced, doomed;

  beforeAll(async () => {
    ({ body: priced } = await order({ description: 'karaoke version' }));
    ({ body: doomed } = await order({ config: { model: 'fair' } }));
    await publish({ id: 'better', scores: scored(11) });
    await publish({ id: 'fair', scores: scored(7) }, { outputGain: 0.25 });
    await publish({ id: 'damaged', scores: scored(12) }, { weights: 'Not the graph.' });
    const environment = { STEMHOUSE_MODEL_DIR: deployment.path('fetched'), MODEL_SYNC_SECONDS: '3600' };
    worker = await deployment.startWorker({ ...environment, TASK_MAX_ATTEMPTS: '1' });
  });

  it('has fetched the models, and withdrawn one that fails its hash', async () => {
    await untilOffered(['better', 'drum_parts', 'fair', 'good', 'rnnoise']);
    expect(await readdir(deployment.path('fetched'))).toEqual(['better', 'disabled.txt', 'fair', 'good']);
  });

  it('runs the model that was priced, although a better one has come', async () => {
    const job = await user.client.watchJob(priced.job_id);
    expect(job).toMatchObject({ status: 'completed', model: 'good', description: 'karaoke version' });
    expect(job.interpretation).toEqual({ target: 'everything but the vocals', residual: 'the vocals' });
    const stems = [await audioAt(job.stems.target), await audioAt(job.stems.residual)];
    expect(signalToErrorDb((await decodeFile(song)).channels, sumOf(stems, 1 / job.gain))).toBeGreaterThan(70);
  });

  it('refunds a job whose model was replaced while it waited', async () => {
    const job = await user.client.watchJob(doomed.job_id);
    expect(job).toMatchObject({ status: 'failed', error_code: 'model_unavailable', refunded: true });
  });

  it('fetches a model that a job asks for before its next look at the bucket', async () => {
    await publish({ id: 'damaged', scores: scored(12) });
    await untilOffered(['better', 'damaged', 'drum_parts', 'fair', 'good', 'rnnoise']);
    expect(await user.runJob(asset, { stems: 2 })).toMatchObject({ status: 'completed', model: 'damaged' });
  });

  it('splits a stem with a small model at the list price, and delivers the parts by their names', async () => {
    const parts = ['breath', 'low_voice', 'air', 'mid_voice'];
    await publish({ id: 'voices', stems: parts, input: 'vocals', relative_cost: 0.1 });
    await eventually(async () => expect(await offeredTo(user, '?stem=air')).toEqual(['voices']));
    const { body: offer } = await user.get('/v1/models?stem=air');
    expect(offer.items[0]).toMatchObject({ stems: [], own_stems: parts, input: 'vocals' });
    expect(offer.splits).toContainEqual({ stem: 'vocals', parts });

    const job = await user.runJob(asset, { stems: 2, split: ['vocals'], output_names: { air: 'Top end' } });
    const stem_names = [...parts, 'instrumental'];
    expect(job).toMatchObject({ status: 'completed', model: 'damaged+voices', credits: 1, stem_names });
    const stems = [];
    for (const name of stem_names) stems.push(await audioAt(job.stems[name]));
    expect(signalToErrorDb((await decodeFile(song)).channels, sumOf(stems, 1 / job.gain))).toBeGreaterThan(70);
    expect(
      (await fetch(job.stems.air, { headers: { range: 'bytes=0-0' } })).headers.get('content-disposition'),
    ).toContain('Top end.wav');
  });

  it.each([
    [{ split: ['../drums'] }, 400, 'invalid_request'],
    [{ single_stem: 'original' }, 400, 'invalid_request'],
    [{ split: ['bass'] }, 422, 'stem_unavailable'],
    [{ split: ['vocals'], output_names: { vocals: 'Voice' } }, 422, 'unsupported_option'],
  ])('refuses %j', async (config, ...expected) => {
    expect(refusal(await order({ config }))).toEqual(expected);
  });

  it('still takes jobs when every worker has gone', async () => {
    await Promise.all([worker, deployment.programs[1]].map((program) => program.stop()));
    expect((await order({ config: { model: 'better' } })).status).toBe(202);
  });
});

it('erases descriptions with the account', async () => {
  const { client } = deployment.database;
  await client.$executeRaw`UPDATE separation_jobs SET plan = plan || '{"query": "karaoke night"}'`;
  expect((await user.delete('/v1/me')).status).toBeLessThan(300);
  const jobs = await client.separationJob.findMany({ where: { userId: user.id } });
  expect(jobs.length).toBeGreaterThan(0);
  expect(JSON.stringify(jobs.map(({ options, plan }) => [options, plan]))).not.toContain('karaoke');
});

it('asks for patience while no worker has announced its models', async () => {
  await deployment.database.client.fleet.deleteMany();
  const answer = await deployment.anonymous.get('/v1/models');
  expect([...refusal(answer), answer.headers.get('retry-after')]).toEqual([503, 'service_unavailable', '15']);
});
