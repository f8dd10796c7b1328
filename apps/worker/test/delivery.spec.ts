import { readFile, writeFile } from 'node:fs/promises';
import { parse as parseDisposition } from 'content-disposition';
import { Separator } from '#audio';
import { removeExpiredMedia } from '#platform';
import { refusal } from '#testing/api-user';
import { decodeFile, signalToErrorDb, sumOf, writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { hasTestData, testDataPath } from '#testing/test-data';
import { unzip } from '#testing/zip';
import { extrasSuite } from './extras.suite.ts';

let deployment, user, song, asset, job;

beforeAll(async () => {
  deployment = await Deployment.start();
  user = await deployment.createUser();
  song = await writeSong(deployment.path('song.flac'), { frames: 200_001, sampleRate: 48_000 });
  asset = await user.upload(song);
  job = await user.runJob(asset);
});
afterAll(() => deployment?.stop());

let downloads = 0;
async function fetchAudio(url) {
  const path = deployment.path(`download-${downloads++}`);
  await writeFile(path, (await fetch(url)).body);
  return decodeFile(path);
}

describe('a completed job', () => {
  it('records what ran, and what it cost us', async () => {
    expect(job).toMatchObject({ status: 'completed', progress: 100, model: 'tiny', provider: 'cpu', refunded: false });
    expect(Math.round((Date.parse(job.expires_at) - Date.parse(job.finished_at)) / 86_400_000)).toBe(14);
    const [usage, ...more] = await deployment.database.client.usageLog.findMany({ where: { jobId: job.job_id } });
    expect(more).toEqual([]);
    expect(usage).toMatchObject({ attempt: 1, provider: 'cpu', audioSeconds: 200_001 / 48_000 });
    expect(usage.computeSeconds).toBeGreaterThan(0);
  });

  it('has stems of the exact length and rate, which sum to the input', async () => {
    expect(Object.keys(job.stems)).toEqual(['drums', 'bass', 'other', 'vocals']);
    const stems = await Promise.all(Object.values(job.stems).map(fetchAudio));
    for (const stem of stems) expect([stem.sampleRate, stem.channels[0].length]).toEqual([48_000, 200_001]);
    expect(signalToErrorDb((await decodeFile(song)).channels, sumOf(stems, 1 / job.gain))).toBeGreaterThan(60);
  });

  it('gives links that stop working when they are altered', async () => {
    const link = job.stems.vocals;
    for (const altered of [link.split('?')[0], link.replace('vocals.wav?', 'drums.wav?')]) {
      expect((await fetch(altered)).status).toBe(403);
    }
  });

  it('has previews that play inline and by range', async () => {
    const { body } = await user.get(`/v1/jobs/${job.job_id}/preview`);
    expect([...body.tracks, body.original].map(({ name }) => name)).toEqual([...Object.keys(job.stems), 'original']);
    expect(Math.max(...body.original.peaks)).toBeGreaterThan(0.1);
    const response = await fetch(body.tracks[0].url, { headers: { range: 'bytes=384-767' } });
    expect([response.status, response.headers.get('content-type')]).toEqual([206, 'audio/mpeg']);
    expect(response.headers.get('content-disposition')).toMatch(/^inline/);
    expect(response.headers.get('content-range')).toBe(`bytes 384-767/${body.tracks[0].size_bytes}`);
  });

  it('can no longer be cancelled', async () => {
    expect(refusal(await user.post(`/v1/jobs/${job.job_id}/cancel`))).toEqual([409, 'invalid_state']);
  });

  it('is mixed from its stems, once for the same request and for free', async () => {
    const balance = await user.balance();
    const request = (gains) => user.post(`/v1/jobs/${job.job_id}/mixes`, { gains, format: 'flac' });
    const { body: started } = await request({ drums: 0.5, bass: 0.5, vocals: 0 });
    expect((await request({ bass: 0.5, drums: 0.5 })).body.mix_id).toBe(started.mix_id);
    const { download } = await eventually(async () => {
      const { body } = await user.get(`/v1/mixes/${started.mix_id}`);
      expect(body.status).toBe('completed');
      return body;
    });
    const expected = sumOf([await fetchAudio(job.stems.drums), await fetchAudio(job.stems.bass)], 0.5);
    expect(signalToErrorDb(expected, (await fetchAudio(download.url)).channels)).toBeGreaterThan(60);
    expect(await user.balance()).toBe(balance);
    expect(refusal(await request({ piano: 1 }))).toEqual([422, 'stem_unavailable']);
    expect(refusal(await request({ bass: 0 }))).toEqual([400, 'invalid_request']);
  });
});

describe('videos and stem files', () => extrasSuite(() => ({ deployment, user, asset, job })));

it.each(['-Ø 絆 a:b "c"%20', 'n'.repeat(240)])('keeps the name %s in headers and ZIPs', async (name) => {
  const named = await user.runJob(await user.upload(song, `${name}.flac`), {
    stems: 2,
    output_names: { instrumental: `my ${name}` },
  });
  const { tracks, zip } = (await user.get(`/v1/jobs/${named.job_id}/downloads`)).body;
  expect([...tracks, zip].map(({ filename }) => filename)).toEqual([
    `${name} - vocals.wav`,
    `my ${name}.wav`,
    `${name}.zip`,
  ]);

  const files = await unzip(await (await fetch(zip.url)).bytes());
  expect(Object.keys(files)).toEqual(['vocals.wav', `my ${name}.wav`]);
  for (const [index, track] of tracks.entries()) {
    const response = await fetch(track.url);
    expect(parseDisposition(response.headers.get('content-disposition')).parameters.filename).toBe(track.filename);
    const bytes = Buffer.from(await response.arrayBuffer());
    expect(bytes.length).toBe(track.size_bytes);
    expect(bytes.equals(Object.values(files)[index])).toBe(true);
  }
});

// The engine's own tests prove its guarantees. These prove that the service adds nothing and loses nothing.
describe('the service and the engine', () => {
  let separator;
  beforeAll(() => {
    const { STEMHOUSE_MODEL_DIR: modelDirectory, STEMHOUSE_CACHE_DIR: cacheDirectory } = deployment.environment;
    separator = new Separator({ provider: 'cpu', threads: 1, modelDirectory, cacheDirectory });
  });
  afterAll(() => separator.close());

  async function expectSameResult(inputPath, config) {
    const served = await user.runJob(await user.upload(inputPath), config);
    const outputDirectory = deployment.path(served.job_id);
    const direct = await separator.separate({ inputPath, outputDirectory, options: served.config });
    expect(served).toMatchObject({
      duration_seconds: direct.durationSeconds,
      gain: direct.gain,
      warnings: direct.warnings,
    });
    for (const { name, path } of direct.stems) {
      expect(Buffer.from(await (await fetch(served.stems[name])).arrayBuffer()).equals(await readFile(path))).toBe(
        true,
      );
    }
    return served;
  }

  it('agree on a truncated, tagged master at full scale, with options', async () => {
    const ffmpegArguments = ['-metadata', 'title=絆'];
    const master = await writeSong(deployment.path('master.flac'), { seconds: 4, peak: 1, ffmpegArguments });
    const bytes = await readFile(master);
    await writeFile(master, bytes.subarray(0, bytes.length / 2));
    const served = await expectSameResult(master, { format: 'flac', bit_depth: 24, sample_rate: 48_000, shifts: 2 });
    expect(served.warnings.join()).toContain('cut short');
    expect(await (await fetch(served.stems.vocals)).text()).toContain('絆 (Vocals)');
  });

  const ordinaryFiles = ['video-h264-aac.mov', 'mp3-vbr-no-header.mp3', 'video-no-audio.mp4'];
  (hasTestData ? it : it.skip).each(ordinaryFiles)('agree on %s', async (name) => {
    const result = expectSameResult(testDataPath('formats', name), { single_stem: 'instrumental' });
    if (name === 'video-no-audio.mp4')
      await expect(result).rejects.toMatchObject({ status: 422, code: 'no_audio_stream' });
    else expect((await result).status).toBe('completed');
  });
});

it('streams rising progress until the job ends', async () => {
  const longer = await user.upload(await writeSong(deployment.path('longer.flac'), { seconds: 25 }));
  const { job_id } = await user.startJob(longer, { stems: 2 });
  const { headers, body } = await user.get(`/v1/jobs/${job_id}/events`);
  expect(headers.get('content-type')).toContain('text/event-stream');
  const events = [...body.matchAll(/^data: (.*)\n\n/gm)].map(([, json]) => JSON.parse(json));
  const progress = events.map((event) => event.progress);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.some((percent) => percent > 0 && percent < 100)).toBe(true);
  expect(Object.keys(events.at(-1).stems)).toEqual(['vocals', 'instrumental']);
});

describe('removal', () => {
  const objectsOf = async ({ asset_id, job_id }) => [
    (await deployment.storage.listKeys(`originals/${asset_id}/`)).length,
    (await deployment.storage.listKeys(`outputs/${job_id}/`)).length,
  ];

  it('by the user empties the bucket and keeps the records', async () => {
    const doomed = await user.runJob(await user.upload(song), { stems: 2 });
    expect(await objectsOf(doomed)).toEqual([1, 6]);
    const balance = await user.balance();
    expect((await user.delete(`/v1/me/library/${doomed.asset_id}`)).status).toBe(204);

    await eventually(async () => expect(await objectsOf(doomed)).toEqual([0, 0]));
    for (const path of [`/v1/jobs/${doomed.job_id}`, `/v1/assets/${doomed.asset_id}`]) {
      expect((await user.get(path)).status).toBe(404);
    }
    expect(await deployment.database.client.separationJob.count({ where: { id: doomed.job_id } })).toBe(1);
    expect(await user.balance()).toBe(balance);
  });

  it('by age takes outputs, originals and abandoned uploads, each at its own date', async () => {
    const { client } = deployment.database;
    const old = await user.runJob(await user.upload(song), { stems: 2 });
    const { upload_id } = (await user.post('/v1/uploads/initialize', { filename: 'a.wav', size_bytes: 9 })).body;
    const data = { expiresAt: new Date(Date.now() - 1000) };

    await client.separationJob.update({ where: { id: old.job_id }, data });
    await client.upload.update({ where: { id: upload_id }, data });
    expect(await user.client.getJob(old.job_id)).toMatchObject({ status: 'completed', expired: true, stems: {} });
    expect(refusal(await user.get(`/v1/jobs/${old.job_id}/downloads`))).toEqual([410, 'expired']);
    // Left to the API's own sweep, which must be running.
    await eventually(async () => expect(await objectsOf(old)).toEqual([1, 0]));
    await eventually(async () => expect(await deployment.storage.listMultipartUploads('originals/')).toEqual([]));

    await client.mediaAsset.update({ where: { id: old.asset_id }, data });
    await removeExpiredMedia(deployment.database);
    await eventually(async () => expect(await objectsOf(old)).toEqual([0, 0]));
    expect(refusal(await user.post(`/v1/jobs/${old.job_id}/retry`))).toEqual([410, 'expired']);
    expect((await fetch(job.stems.vocals)).status).toBe(200);
  });
});

it('logs request and job ids, and no secret', async () => {
  const headers = { 'x-request-id': 'trace-me-12345' };
  const { body } = await user.post('/v1/jobs', { asset_id: asset.asset_id }, headers);
  await user.client.watchJob(body.job_id);
  for (const { lines } of deployment.programs) {
    expect(lines.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ request_id: 'trace-me-12345', job_id: body.job_id }),
    );
    const { AWS_SECRET_ACCESS_KEY, DATABASE_URL } = deployment.environment;
    for (const secret of [user.token, AWS_SECRET_ACCESS_KEY, new URL(DATABASE_URL).password, 'X-Amz-Signature']) {
      expect(lines.join('\n')).not.toContain(secret);
    }
  }
});
