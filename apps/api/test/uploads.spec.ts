import { randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { refusal } from '#testing/api-user';
import { runFfmpeg, writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';

let deployment, user, song, longSong;

beforeAll(async () => {
  deployment = await Deployment.start({ workerQueues: 'media', environment: { FREE_MAX_DURATION_SECONDS: '3' } });
  user = await deployment.createUser();
  song = await readFile(await writeSong(deployment.path('song.wav'), { seconds: 1 }));
  const float = { ffmpegArguments: ['-c:a', 'pcm_f32le'] };
  longSong = await readFile(await writeSong(deployment.path('long.wav'), { seconds: 50, ...float }));
});
afterAll(() => deployment?.stop());

async function initialize(bytes, caller = user) {
  const answer = await caller.post('/v1/uploads/initialize', { filename: 'take.wav', size_bytes: bytes.length });
  expect(answer.status).toBe(201);
  return answer.body;
}

async function put(upload, part, bytes) {
  const start = (part.part_number - 1) * upload.part_size_bytes;
  const response = await fetch(part.url, { method: 'PUT', body: bytes.subarray(start, start + part.size_bytes) });
  expect(response.status).toBe(200);
  return { part_number: part.part_number, etag: response.headers.get('etag') };
}

async function send(bytes, caller = user) {
  const upload = await initialize(bytes, caller);
  const parts = await Promise.all(upload.parts.map((part) => put(upload, part, bytes)));
  const complete = () => caller.post(`/v1/uploads/${upload.upload_id}/complete`, { parts });
  return { id: upload.upload_id, parts, complete };
}

async function leftInBucket(id) {
  const prefix = `originals/${id}/`;
  return [...(await deployment.storage.listKeys(prefix)), ...(await deployment.storage.listMultipartUploads(prefix))];
}

describe('an upload', () => {
  it('becomes one asset, however often and however concurrently it is completed', async () => {
    const { complete } = await send(song);
    const answers = [...(await Promise.all(Array.from({ length: 6 }, complete))), await complete()];
    for (const { status, body } of answers) {
      expect([status, body]).toEqual([201, answers[0].body]);
    }
    expect(answers[0].body).toMatchObject({ status: 'ready', duration_seconds: 1, sample_rate: 44100, channels: 2 });
  });

  it('resumes with only the missing parts', async () => {
    const upload = await initialize(longSong);
    expect(upload.parts).toHaveLength(3);
    const second = await put(upload, upload.parts[1], longSong);

    const { body: resumed } = await user.get(`/v1/uploads/${upload.upload_id}`);
    expect(resumed.uploaded_parts).toEqual([second]);
    expect(resumed.parts.map((part) => part.part_number)).toEqual([1, 3]);

    const sent = [];
    const asset = await user.client.upload(new Blob([longSong]), {
      resumeId: upload.upload_id,
      sendPart: (url, body) => (sent.push(body.size), fetch(url, { method: 'PUT', body })),
    });
    expect(sent).toEqual(resumed.parts.map((part) => part.size_bytes));
    expect(asset).toMatchObject({ asset_id: upload.upload_id, duration_seconds: 50 });
  });

  it('can be finished after storage joined the parts but the answer was lost', async () => {
    const { id, parts } = await send(song);
    const [multipart] = await deployment.storage.listMultipartUploads(`originals/${id}/`);
    await deployment.storage.completeMultipart(multipart, [{ partNumber: 1, etag: parts[0].etag }], song.length);
    const asset = await user.client.upload(new Blob([song]), { resumeId: id });
    expect(asset).toMatchObject({ asset_id: id, status: 'ready' });
  });

  it('signs parts again, and only parts that exist', async () => {
    const upload = await initialize(song);
    const { body } = await user.post(`/v1/uploads/${upload.upload_id}/sign`, { part_numbers: [1] });
    await put(upload, body.parts[0], song);
    const beyond = await user.post(`/v1/uploads/${upload.upload_id}/sign`, { part_numbers: [2] });
    expect(refusal(beyond)).toEqual([400, 'invalid_request']);
  });

  it.each([1, -1])('cannot hold %d byte more than was declared', async (extra) => {
    const upload = await initialize(song);
    const response = await fetch(upload.parts[0].url, { method: 'PUT', body: Buffer.alloc(song.length + extra) });
    expect(response.status).toBe(403);
  });

  it('stays open after a completion with missing parts or wrong ETags', async () => {
    const { id, parts, complete } = await send(song);
    for (const wrong of [
      [],
      [{ part_number: 1, etag: 'abc' }],
      [...parts, ...parts],
      [{ ...parts[0], part_number: 2 }],
    ]) {
      expect(refusal(await user.post(`/v1/uploads/${id}/complete`, { parts: wrong }))).toEqual([
        422,
        'upload_incomplete',
      ]);
    }
    expect((await complete()).status).toBe(201);
    expect(refusal(await user.delete(`/v1/uploads/${id}`))).toEqual([409, 'invalid_state']);
  });

  it('leaves nothing behind when it is aborted', async () => {
    const { id, complete } = await send(song);
    expect((await user.delete(`/v1/uploads/${id}`)).status).toBe(204);
    expect((await user.delete(`/v1/uploads/${id}`)).status).toBe(204);
    expect(refusal(await complete())).toEqual([409, 'invalid_state']);
    await eventually(async () => expect(await leftInBucket(id)).toEqual([]));
  });

  it('answers 202 when the probe outlasts the wait', async () => {
    const api = await deployment.startApi({ PROBE_WAIT_SECONDS: '0' });
    const { id, complete } = await send(song, user.with({ url: `http://127.0.0.1:${api.port}` }));
    expect(await complete()).toMatchObject({ status: 202, body: { status: 'probing', duration_seconds: null } });
    await eventually(async () => expect((await user.get(`/v1/assets/${id}`)).body.status).toBe('ready'));
    await api.stop();
  });

  it('keeps any file name as text', async () => {
    const filename = `<b>'; DROP TABLE users; -- 100%_絆\\.wav`;
    await user.upload(deployment.path('song.wav'), `${filename}\0\ud800`);
    const found = async (search) => (await user.get(`/v1/me/library?${new URLSearchParams({ search })}`)).body.items;
    expect(await found('drop table')).toMatchObject([{ filename: `${filename}\ufffd\ufffd` }]);
    for (const wildcard of ['%', '_', '\\']) expect(await found(wildcard)).toHaveLength(1);
  });
});

describe('bad input', () => {
  it.each([
    [0, 'paid', [422, 'empty_file']],
    [100 * 1024 ** 2 + 1, 'free', [413, 'file_too_large']],
    [2 * 1024 ** 3 + 1, 'paid', [413, 'file_too_large']],
    [100 * 1024 ** 2, 'free', [201, undefined]],
    [-1, 'paid', [400, 'invalid_request']],
  ])('a size of %d on the %s plan gives %j', async (size_bytes, plan, expected) => {
    const caller = await deployment.createUser({ plan });
    expect(refusal(await caller.post('/v1/uploads/initialize', { filename: 'a.wav', size_bytes }))).toEqual(expected);
  });

  it.each([
    ['unsupported_media', (path) => writeFile(path, `These are lyrics, not a song. ${randomUUID()}`)],
    ['no_audio_stream', (path) => runFfmpeg(['-f', 'lavfi', '-i', 'color=d=1', '-c:v', 'mpeg4', '-f', 'mp4', path])],
    ['too_long', (path) => writeSong(path, { seconds: 4 })],
  ])('is refused as %s, at no cost and without a trace in the bucket', async (code, write) => {
    const caller = await deployment.createUser({ plan: 'free', credits: 8 });
    const path = deployment.path(`${code}.wav`);
    await write(path);
    const { id, complete } = await send(await readFile(path), caller);

    const answer = await complete();
    expect(refusal(answer)).toEqual([422, code]);
    expect(answer.body.error.message).not.toContain(deployment.directory);
    expect(await leftInBucket(id)).toEqual([]);
    expect(refusal(await complete())).toEqual([422, code]);
    expect((await caller.get(`/v1/assets/${id}`)).body).toMatchObject({ status: 'rejected', error_code: code });
    expect(refusal(await caller.post('/v1/jobs', { asset_id: id }))).toEqual([409, 'invalid_state']);
    expect((await caller.get('/v1/me/library')).body.items).toEqual([]);
    expect(await caller.balance()).toBe(8);
  });

  it('is not what a file is called when the probe failed on our side', async () => {
    await deployment.programs[1].stop();
    const { id, complete } = await send(song);
    const answer = complete();
    await eventually(async () => expect((await user.get(`/v1/assets/${id}`)).status).toBe(200));
    await deployment.storage.deletePrefix(`originals/${id}/`);
    await deployment.startWorker({ WORKER_QUEUES: 'media', TASK_MAX_ATTEMPTS: '1' });
    expect(refusal(await answer)).toEqual([422, 'probe_failed']);
  });
});
