import { Readable } from 'node:stream';
import { jobPrefix, originalKey, packPrefix, removeExpiredMedia } from '#platform';
import { refusal } from '#testing/api-user';
import { decodeFile, signalToErrorDb, writeAudioFile } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { writeBeat } from '#testing/sample-packs';
import { unzip } from '#testing/zip';

const PACKS = '/v1/sample-packs';
const LONG_AGO = new Date(0);

let deployment, db, user, song;

beforeAll(async () => {
  // Without a separation worker, jobs wait until a test starts one.
  const environment = { PACK_MAX_UNFINISHED: '2', PACK_MAX_DURATION_SECONDS: '6' };
  deployment = await Deployment.start({ workerQueues: 'media', environment });
  db = deployment.database.client;
  user = await deployment.createUser();
  song = await user.upload(await writeBeat(deployment.path('Beat №1.wav'), 5));
});
afterAll(() => deployment?.stop());

const create = (body, headers?, caller = user) => caller.post(PACKS, body, headers);
const fetchBytes = async (url, headers?) => Buffer.from(await (await fetch(url, { headers })).arrayBuffer());

const finished = (path, caller = user) =>
  eventually(async () => {
    const { body } = await caller.get(path);
    expect(['queued', 'processing']).not.toContain(body.status);
    return body;
  });

async function analysed(body, caller = user) {
  const path = `${PACKS}/${(await create(body, {}, caller)).body.pack_id}`;
  const pack = await finished(path, caller);
  expect(pack).toMatchObject({ status: 'completed', error: null });
  return { path, pack };
}

async function exported(path, options = {}) {
  const built = await finished(
    `/v1/sample-pack-exports/${(await user.post(`${path}/exports`, options)).body.export_id}`,
  );
  expect(built).toMatchObject({ status: 'completed', progress: 100 });
  const files = await unzip(await fetchBytes(built.zip.url));
  return { built, files, manifest: JSON.parse(String(files['manifest.json'])) };
}

const objectsAreGone = (packId) =>
  eventually(async () => expect(await deployment.storage.listKeys(packPrefix(packId))).toEqual([]));

describe('a pack of a file as it is', () => {
  let path, pack;
  const kit = async () => (await user.get(`${path}/kit`)).body;
  const edit = (base_revision, ...edits) => user.post(`${path}/edits`, { base_revision, edits });

  beforeAll(async () => ({ path, pack } = await analysed({ asset_id: song.asset_id, separate: false })));

  it('is free, finds the beat and says how long each stage took', async () => {
    expect(pack).toMatchObject({ source: 'file', job_id: null, progress: 100, revision: 1, empty_reason: null });
    expect(pack.timings.map(({ stage }) => stage)).toEqual(expect.arrayContaining(['prepare', 'onsets', 'store']));
    expect(await user.balance()).toBe(100);
    const { hits, review_queue } = await kit();
    expect(hits).toHaveLength(pack.hit_count);
    for (let time = 0.25; time < 4.9; time += 0.5)
      expect(hits.some((hit) => Math.abs(hit.time - time) < 0.02)).toBe(true);

    const leastSure = hits.find(({ id }) => id === review_queue[0]);
    expect(leastSure.confidence).toBe(Math.min(...hits.map(({ confidence }) => confidence)));
    expect((await user.get(`${path}/explanation`)).body.hit).toBe(leastSure.id);
    expect(refusal(await user.get(`${path}/explanation?hit=nothing`))).toEqual([404, 'not_found']);
  });

  it('serves any stretch of its audio to the sample, and the outline of its waveform', async () => {
    const [source] = (await decodeFile(deployment.path('Beat №1.wav'))).channels;
    const { drums, peaks, ...shape } = (await user.get(`${path}/audio`)).body;
    expect(shape).toMatchObject({ frames: source.length, sample_rate: 44_100, song: null });
    expect(drums).toMatchObject({ channels: 1, sample_format: 's16' });
    const [pair, size] = [100, peaks.frames_per_pair];
    const from = drums.data_offset_bytes + 2 * pair * size;
    const bytes = await fetchBytes(drums.url, { range: `bytes=${from}-${from + 2 * size - 1}` });
    const wanted = [...source.subarray(pair * size, (pair + 1) * size)];
    expect(wanted.map((_, frame) => bytes.readInt16LE(2 * frame) / 2 ** 15)).toEqual(wanted);
    const highest = (await fetchBytes(peaks.url)).readInt8(2 * pair + 1);
    expect((highest / 127) * peaks.full_scale).toBeCloseTo(Math.max(0, ...wanted), 2);
  });

  it('makes an edit once, however often it is sent, and lets one of two tabs win', async () => {
    const { revision, hits } = await kit();
    const suppress = { type: 'suppress', hits: [hits[0].id] };
    const repeats = await Promise.all([1, 2, 3].map(() => edit(revision, suppress)));
    expect(repeats.map(({ body }) => body)).toEqual(Array(3).fill({ revision: revision + 1 }));

    const rivals = await Promise.all(
      [1, 2].map((index) => edit(revision + 1, { ...suppress, hits: [hits[index].id] })),
    );
    expect(rivals.map(refusal).sort()).toEqual([
      [200, undefined],
      [409, 'edit_conflict'],
    ]);
    expect((await edit(revision, suppress)).body).toEqual({ revision: revision + 1 });
    expect((await user.get(path)).body).toMatchObject({ revision: revision + 2, hit_count: pack.hit_count - 2 });

    await edit(revision + 2, { type: 'undo' }, { type: 'undo' }, { type: 'redo' });
    expect((await kit()).hits.filter((hit) => hit.suppressed).map(({ id }) => id)).toEqual([hits[0].id]);
    expect((await user.get(`${path}/edits`)).body.edits).toHaveLength(5);
  });

  it('stores none of a request if one edit cannot be made', async () => {
    const before = await kit();
    const good = { type: 'favorite', cluster: before.clusters[0].id, value: true };
    const missing = await edit(before.revision, good, { type: 'select', hit: 'nothing' });
    expect(missing.body.error).toMatchObject({ code: 'invalid_state', message: expect.stringContaining('nothing') });
    expect(refusal(await edit(before.revision, good, { type: 'explode' }))).toEqual([400, 'invalid_request']);
    expect(refusal(await edit(before.revision + 1, good))).toEqual([409, 'edit_conflict']);
    expect(refusal(await edit(before.revision, good, { type: 'undo' }))).toEqual([400, 'invalid_request']);
    expect(await kit()).toEqual(before);
  });

  it('exports the revision that was asked for, and the same files only once', async () => {
    const { revision, hits } = await kit();
    const started = (await user.post(`${path}/exports`, { revision })).body;
    await edit(revision, { type: 'suppress', hits: [hits.at(-1).id] });
    expect(refusal(await user.post(`${path}/exports`, { revision }))).toEqual([409, 'edit_conflict']);
    const small = await exported(path, { selected_only: true, quantize: '1/16' });
    expect(small.manifest.hits).toHaveLength(pack.hit_count - 2);

    await edit(revision + 1, { type: 'undo' });
    const { built, files, manifest } = await exported(path);
    expect(built).toMatchObject({
      export_id: started.export_id,
      revision,
      zip: { filename: 'Beat №1 - sample pack.zip' },
    });
    expect(manifest.hits).toHaveLength(pack.hit_count - 1);
    expect(Object.keys(files).length).toBeGreaterThanOrEqual(Object.keys(small.files).length + manifest.hits.length);
    expect(built.files.map(({ role }) => role)).toEqual(expect.arrayContaining(['manifest', 'midi', 'sfz', 'rebuild']));
    for (const { name, url } of built.files) expect((await fetchBytes(url)).equals(files[name])).toBe(true);
  });

  it('keeps its edits through new settings', async () => {
    const { revision, hits, clusters } = await kit();
    const lockedHits = (state, id) => state.hits.filter((hit) => hit.cluster === id).map((hit) => hit.id);
    const { id } = clusters.at(-1);
    await edit(revision, { type: 'lock', cluster: id, value: true });
    const settings = { mode: 'quick', cluster_count: 3 };
    expect((await user.post(`${path}/analyze`, { settings })).status).toBe(202);
    const again = await finished(path);
    expect(again).toMatchObject({ status: 'completed', settings, expires_at: pack.expires_at, preview: null });

    const after = await kit();
    expect(lockedHits(after, after.clusters.find(({ locked }) => locked).id)).toEqual(lockedHits({ hits }, id));
    expect(after.hits.find((hit) => hit.id === hits[0].id).suppressed).toBe(true);
    expect(refusal(await edit(revision + 1, { type: 'undo' }))).toEqual([409, 'edit_conflict']);
    expect((await user.post(`${path}/analyze`, { settings })).body).toEqual(again);
  });

  it('stays as it was when a new analysis is cancelled or fails', async () => {
    const before = (await user.get(path)).body;
    // A task that is not yet due stays queued.
    await db.$executeRawUnsafe(`
      CREATE FUNCTION put_off() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN NEW.available_at = now() + interval '1 hour'; RETURN NEW; END $$`);
    await db.$executeRawUnsafe('CREATE TRIGGER put_off BEFORE INSERT ON tasks FOR EACH ROW EXECUTE FUNCTION put_off()');
    expect((await user.post(`${path}/analyze`, {})).body.status).toBe('queued');
    await db.$executeRawUnsafe('DROP TRIGGER put_off ON tasks');
    expect(refusal(await edit(before.revision, { type: 'undo' }))).toEqual([409, 'invalid_state']);
    expect((await user.post(`${path}/cancel`)).body).toEqual(before);

    const { audio } = await db.samplePack.findUnique({ where: { id: pack.pack_id } });
    const notAudio = { ...audio, drums: { ...audio.drums, objectKey: audio.peaks.objectKey } };
    await db.samplePack.update({ where: { id: pack.pack_id }, data: { audio: notAudio } });
    await user.post(`${path}/analyze`, {});
    expect(await finished(path)).toEqual({ ...before, error: expect.any(String), error_code: 'unsupported_media' });
  });

  it('expires with its edits and exports', async () => {
    await db.samplePack.update({ where: { id: pack.pack_id }, data: { expiresAt: LONG_AGO } });
    for (const route of ['kit', 'audio', 'edits'])
      expect(refusal(await user.get(`${path}/${route}`))).toEqual([410, 'expired']);
    await removeExpiredMedia(deployment.database);
    await objectsAreGone(pack.pack_id);
    expect((await user.get(path)).body.expired).toBe(true);
    const where = { packId: pack.pack_id };
    for (const table of [db.packEdit, db.packExport, db.packAnalysis]) expect(await table.count({ where })).toBe(0);
  });
});

it('gives silence an empty pack that says so, and removes it with the account', async () => {
  const owner = await deployment.createUser();
  const silence = { sampleRate: 44_100, channels: [new Float32Array(44_100)] };
  const { asset_id } = await owner.upload(await writeAudioFile(deployment.path('silence.wav'), silence));
  const body = { asset_id, separate: false };
  await create(body, { 'idempotency-key': 'private words' }, owner).then(({ body }) =>
    owner.delete(`${PACKS}/${body.pack_id}`),
  );
  const { pack } = await analysed(body, owner);
  expect(pack).toMatchObject({ hit_count: 0, sample_count: 0, empty_reason: expect.stringMatching(/silen/i) });

  expect((await owner.delete('/v1/me')).status).toBe(204);
  await objectsAreGone(pack.pack_id);
  const left = await db.samplePack.findMany({ where: { userId: owner.id } });
  expect(left).toMatchObject(Array(2).fill({ idempotencyKey: null, deletedAt: expect.anything() }));
});

it('refuses what could not become a pack, and charges nothing', async () => {
  const { asset_id } = song;
  const long = await user.upload(await writeBeat(deployment.path('long.wav'), 7));
  const queued = await user.startJob(song);
  const refusals = [
    [{}, 400, 'invalid_request'],
    [{ asset_id, job_id: queued.job_id }, 400, 'invalid_request'],
    [{ asset_id, separate: false, config: {} }, 400, 'invalid_request'],
    [{ asset_id, settings: { sensitivity: 2 } }, 400, 'invalid_request'],
    [{ job_id: 'nothing' }, 404, 'not_found'],
    [{ job_id: queued.job_id }, 409, 'invalid_state'],
    [{ asset_id, config: { stems: 2 } }, 422, 'stem_unavailable'],
    [{ asset_id: long.asset_id }, 422, 'too_long'],
  ];
  for (const [body, ...expected] of refusals) expect(refusal(await create(body))).toEqual(expected);
  await user.post(`/v1/jobs/${queued.job_id}/cancel`);
  expect(await user.balance()).toBe(100);

  const poor = await deployment.createUser({ credits: 0 });
  const own = await poor.upload(deployment.path('Beat №1.wav'));
  expect(refusal(await create({ asset_id: own.asset_id }, {}, poor))).toEqual([402, 'insufficient_credits']);
  expect((await poor.get(PACKS)).body.items).toEqual([]);
});

describe('a pack that separates first', () => {
  it('is charged once for one key, capped, and refunded however it is stopped', async () => {
    const body = { asset_id: song.asset_id };
    const key = { 'idempotency-key': 'once' };
    const [first, twin] = (await Promise.all([create(body, key), create(body, key)])).map((answer) => answer.body);
    expect(twin).toEqual(first);
    expect(first).toMatchObject({ source: 'separation', status: 'queued', revision: 0 });
    expect(refusal(await create({ ...body, separate: false }, key))).toEqual([409, 'idempotency_conflict']);
    expect(refusal(await user.get(`${PACKS}/${first.pack_id}/kit`))).toEqual([409, 'invalid_state']);
    const second = (await create(body)).body;
    expect(refusal(await create(body))).toEqual([429, 'too_many_jobs']);
    expect(await user.balance()).toBe(98);

    expect((await user.post(`${PACKS}/${first.pack_id}/cancel`)).body.status).toBe('cancelled');
    await user.post(`/v1/jobs/${second.job_id}/cancel`);
    expect((await user.get(`${PACKS}/${second.pack_id}`)).body.status).toBe('cancelled');
    expect(refusal(await user.post(`${PACKS}/${second.pack_id}/analyze`))).toEqual([409, 'invalid_state']);
    const third = (await create(body)).body;
    await user.delete(`${PACKS}/${third.pack_id}`);
    await user.delete(`${PACKS}/${first.pack_id}`);
    expect(refusal(await create(body, key))).toEqual([404, 'not_found']);
    expect(await user.balance()).toBe(100);
  });

  it('fails as its job does, follows one that completes, and never separates again', async () => {
    const broken = await user.upload(deployment.path('Beat №1.wav'));
    const doomed = (await create({ asset_id: broken.asset_id })).body;
    await deployment.storage.upload(
      originalKey(broken.asset_id),
      Readable.from(['no audio']),
      'text/plain',
      AbortSignal.timeout(60_000),
    );
    const waiting = (await create({ asset_id: song.asset_id })).body;
    const path = `${PACKS}/${waiting.pack_id}`;
    await user.post(`${path}/analyze`, { settings: { mode: 'quick' } });
    await deployment.startWorker();

    expect(await finished(`${PACKS}/${doomed.pack_id}`)).toMatchObject({
      status: 'failed',
      error_code: 'unsupported_media',
    });
    const pack = await finished(path);
    expect(pack).toMatchObject({ status: 'completed', settings: { mode: 'quick' } });
    expect(pack.timings[0].stage).toBe('separate');
    const fromJob = await analysed({ job_id: pack.job_id });
    expect((await user.get(`${PACKS}?job_id=${pack.job_id}`)).body.items).toMatchObject([
      { source: 'job' },
      { source: 'separation' },
    ]);

    // The pack has its own audio, so it needs neither the stems nor the upload any more.
    await db.separationJob.update({ where: { id: pack.job_id }, data: { expiresAt: LONG_AGO } });
    await db.mediaAsset.update({ where: { id: song.asset_id }, data: { expiresAt: LONG_AGO } });
    await removeExpiredMedia(deployment.database);
    await eventually(async () => expect(await deployment.storage.listKeys(jobPrefix(pack.job_id))).toEqual([]));
    expect(refusal(await create({ job_id: pack.job_id }))).toEqual([410, 'expired']);
    await user.post(`${path}/analyze`, { settings: { sensitivity: 0.9 } });
    expect(await finished(path)).toMatchObject({ error: null, job_id: pack.job_id, revision: 2 });
    expect((await exported(path)).built.files.map(({ role }) => role)).toContain('rebuild_in_song');
    expect(await user.balance()).toBe(99);

    await user.delete(`/v1/me/library/${song.asset_id}`);
    for (const gone of [pack, fromJob.pack]) {
      expect((await user.get(`${PACKS}/${gone.pack_id}`)).status).toBe(404);
      await objectsAreGone(gone.pack_id);
    }
  });
});

it('cuts the song as the stretch was cut, and holds only the stretch to the limit', async () => {
  const file = await writeBeat(deployment.path('long.wav'), 8);
  const { asset_id } = await user.upload(file);
  const { path, pack } = await analysed({ asset_id, config: { start_seconds: 5.1, end_seconds: 7.1 } });
  expect(pack.duration_seconds).toBe(2);
  const { song: stored } = (await db.samplePack.findUniqueOrThrow({ where: { id: pack.pack_id } })).audio;
  await deployment.storage.downloadToFile(stored.objectKey, deployment.path('cut.wav'), AbortSignal.timeout(60_000));
  const whole = (await decodeFile(file)).channels.map((samples) => samples.slice(224_910, 313_110));
  expect(signalToErrorDb(whole, (await decodeFile(deployment.path('cut.wav'))).channels)).toBe(Infinity);
  await user.delete(path);
});
