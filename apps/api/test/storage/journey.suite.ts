import { readFile } from 'node:fs/promises';
import { removeExpiredMedia } from '#platform';
import { writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { TINY_MODEL_ID } from '#testing/tiny-model';
import { unzip } from '#testing/zip';
import { formOf } from '../one-call/separate.suite.ts';
import { make, sendToLink, STEMSPLIT, usageOf } from './service.ts';

async function download({ url, size_bytes }) {
  const answer = await fetch(url);
  const bytes = Buffer.from(await answer.arrayBuffer());
  expect([answer.status, bytes.length]).toEqual([200, size_bytes ?? bytes.length]);
  return bytes;
}

export function describeJourney(service) {
  let deployment, user, long, job;
  const sizeOfAll = async (...prefixes) => {
    const keys = (await service.stored()).filter((key) => prefixes.some((prefix) => key.startsWith(prefix)));
    const sizes = await Promise.all(keys.map((key) => deployment.storage.sizeOf(key)));
    return sizes.reduce((sum, size) => sum + size, 0);
  };

  beforeAll(async () => {
    ({ deployment } = service);
    user = await deployment.createUser();
    // Two parts by either way in, and little to separate.
    const heavy = { seconds: 2, ffmpegArguments: ['-c:a', 'pcm_f64le', '-ar', '352800'] };
    long = await readFile(await writeSong(deployment.path('heavy.wav'), heavy));
  });

  it('resumes an upload that has no part, and then one that has some', async () => {
    const { body: upload } = await user.post('/v1/uploads/initialize', { filename: 'a.wav', size_bytes: long.length });
    const path = `/v1/uploads/${upload.upload_id}`;
    expect((await user.get(path)).body).toMatchObject({ uploaded_parts: [], parts: [{}, {}] });
    const { parts } = (await user.post(`${path}/sign`, { part_numbers: [2] })).body;
    await fetch(parts[0].url, { method: 'PUT', body: long.subarray(upload.part_size_bytes) });
    expect((await user.get(path)).body).toMatchObject({
      uploaded_parts: [{ part_number: 2 }],
      parts: [{ part_number: 1 }],
    });
    expect(await user.client.upload(new Blob([long]), { resumeId: upload.upload_id })).toMatchObject({
      duration_seconds: 2,
    });
  });

  it('takes a file in one call and by a StemSplit link, and separates with the model from the bucket', async () => {
    const heavy = (await user.post('/v1/separate', formOf({ audio: long, sample_rate: '8000' }))).body;
    const { uploadKey } = await sendToLink(user, service.song);
    const order = { uploadKey, outputType: 'FOUR_STEMS', quality: 'FAST', outputFormat: 'WAV' };
    job = await user.client.watchJob((await user.post(`${STEMSPLIT}/jobs`, order)).body.id);
    for (const done of [job, await user.client.watchJob(heavy.job_id)]) {
      expect(done).toMatchObject({ status: 'completed', model: TINY_MODEL_ID, duration_seconds: 2 });
    }
  });

  it('serves stems, previews, the ZIP and a mix by their links, and a stem through the API', async () => {
    const { tracks, zip } = (await user.get(`/v1/jobs/${job.job_id}/downloads`)).body;
    const zipped = Object.values(await unzip(await download(zip)));
    const stems = await Promise.all(tracks.map(download));
    expect(stems.map((stem) => zipped.some((member) => stem.equals(member)))).toEqual([true, true, true, true]);
    const [preview] = (await user.get(`/v1/jobs/${job.job_id}/preview`)).body.tracks;
    expect((await fetch(preview.url, { headers: { range: 'bytes=0-9' } })).status).toBe(206);
    await download((await make(user, `/v1/jobs/${job.job_id}/mixes`, { gains: { drums: 1 } })).download);

    const { files } = (await user.get(`/compat/audio-separator/status/${job.job_id}`)).body;
    const url = `${user.url}/compat/audio-separator/download/${job.job_id}/${Object.keys(files)[0]}`;
    const relayed = await (await fetch(url, { headers: { authorization: `Bearer ${user.token}` } })).bytes();
    expect(stems[0].equals(relayed)).toBe(true);
  });

  it('makes a pack and an export, and counts exactly the bytes that the bucket holds of them', async () => {
    const { pack_id } = await make(user, '/v1/sample-packs', { job_id: job.job_id });
    const { zip } = await make(user, `/v1/sample-packs/${pack_id}/exports`, {});
    expect(Object.keys(await unzip(await download(zip)))).toContain('manifest.json');
    const made = await make(user, '/v1/exports', { tracks: [{ asset_id: job.asset_id }], options: { format: 'wav' } });
    expect(Object.keys(await unzip(await download(made.download)))).toHaveLength(1);

    await eventually(async () => expect(await sizeOfAll('originals/')).toBe(2 * long.length + service.song.length));
    const storage = {
      originals_bytes: await sizeOfAll('originals/'),
      uploads_bytes: 0,
      packs_bytes: await sizeOfAll(`outputs/${pack_id}/`),
      exports_bytes: await sizeOfAll(`outputs/${made.export_id}/`),
    };
    const storage_bytes = storage.originals_bytes + storage.packs_bytes + storage.exports_bytes;
    expect(await usageOf(user)).toMatchObject({ storage, storage_bytes, storage_limit_bytes: 100 * 2 ** 30 });
  });

  it('leaves nothing in the bucket once one file is deleted and the rest has expired', async () => {
    const { body: open } = await user.post('/v1/uploads/initialize', { filename: 'b.wav', size_bytes: 3 });
    await fetch(open.parts[0].url, { method: 'PUT', body: 'abc' });
    await sendToLink(user, 'abcd');
    expect((await usageOf(user)).storage.uploads_bytes).toBe(7);
    await user.delete(`/v1/me/library/${job.asset_id}`);
    await eventually(async () => expect((await fetch(job.stems.drums)).status).toBe(404));

    const { client } = deployment.database;
    for (const table of [client.upload, client.uploadTicket, client.mediaAsset, client.separationJob]) {
      await table.updateMany({ where: { userId: user.id }, data: { expiresAt: new Date(0) } });
    }
    await removeExpiredMedia(deployment.database);
    await eventually(async () => expect(await service.stored()).toEqual([]));
    expect((await usageOf(user)).storage_bytes).toBe(0);
  });
}
