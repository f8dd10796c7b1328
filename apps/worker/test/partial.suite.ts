import { writeFile } from 'node:fs/promises';
import { partialPrefix, previewBytesWithin } from '#platform';
import { refusal } from '#testing/api-user';
import { decodeFile, writeSong } from '#testing/audio-fixtures';
import { DecoderGate } from '#testing/decoder-gate';
import { eventually } from '#testing/eventually';
import { PartialPreviewPublisher } from '../src/handlers/partial-preview-publisher.ts';

const RATE = 44_100;
const SECONDS = 30;
const STEMS = ['vocals', 'instrumental'];

/** `context` gives a deployment that allows two attempts, and has a media worker but no separation worker. */
export function describePartialPreviews(context) {
  let deployment, gate, song, worker, user, asset;
  beforeAll(async () => {
    deployment = await context();
    gate = new DecoderGate(deployment.path('decoder-gate'));
    await gate.install();
    song = await writeSong(deployment.path('half-minute.flac'), { seconds: SECONDS, channels: 1 });
  });
  beforeEach(async () => {
    user = await deployment.createUser();
    asset = await user.upload(song);
  });

  const ask = (id, query = '?partial=true') => user.get(`/v1/jobs/${id}/preview${query}`);
  const untilReady = (id, seconds) =>
    eventually(async () => {
      const { body } = await ask(id);
      expect(body.ready_seconds).toBeGreaterThanOrEqual(seconds);
      return body;
    });
  const bytesOf = async ({ url }) => Buffer.from(await (await fetch(url)).arrayBuffer());
  const partialKeys = (id) => deployment.storage.listKeys(partialPrefix(id));
  const rowOf = (jobId) => deployment.database.client.partialPreview.findUnique({ where: { jobId } });
  const untilStored = (id) => eventually(async () => expect((await rowOf(id)).snapshots).not.toEqual([]));
  const untilSecondAttempt = (id) =>
    eventually(async () =>
      expect((await deployment.database.client.task.findUnique({ where: { id } })).attempt).toBe(2),
    );
  const start = async (config) => (await user.startJob(asset, { stems: 2, ...config })).job_id;

  /** Lets the worker go on, as a real one would until it hears of it. */
  async function cancel(id) {
    await user.client.cancelJob(id);
    await gate.open();
    await eventually(() => expect(worker.lines.filter((line) => line.includes(id)).join()).toContain('lease_lost'));
  }

  async function expectWithdrawn(id, links) {
    expect(refusal(await ask(id))).toEqual([409, 'invalid_state']);
    await eventually(async () => expect(await deployment.storage.listKeys(`outputs/${id}/`)).toEqual([]));
    for (const { url } of links) expect((await fetch(url)).status).toBe(404);
    expect(await rowOf(id)).toMatchObject({ stems: [], peaks: [], snapshots: [] });
    expect(await user.balance()).toBe(100);
  }

  it('grows from the queue to the whole preview, through a lost attempt and whatever the final gain', async () => {
    const id = await start({ normalization_threshold: 0.1 });
    expect((await ask(id)).body).toEqual({
      ...{ duration_seconds: SECONDS, tracks: [], original: null },
      ...{ complete: false, ready_seconds: 0, limit_seconds: SECONDS / 2, stem_names: STEMS },
    });
    expect(refusal(await ask(id, '?partial=perhaps'))).toEqual([400, 'invalid_request']);
    const stranger = await deployment.createUser();
    expect((await stranger.get(`/v1/jobs/${id}/preview?partial=true`)).status).toBe(404);

    await gate.holdAt(14 * RATE);
    worker = await deployment.startWorker(gate.environment);
    const early = await untilReady(id, 5);
    expect(early.tracks.map(({ name }) => name)).toEqual(STEMS);
    for (const query of ['', '?partial=false']) expect(refusal(await ask(id, query))).toEqual([409, 'invalid_state']);
    const beginnings = await Promise.all(early.tracks.map(bytesOf));
    await writeFile(deployment.path('beginning.mp3'), beginnings[0]);
    const decoded = await decodeFile(deployment.path('beginning.mp3'));
    expect(decoded.channels[0].length / decoded.sampleRate - early.ready_seconds).toBeCloseTo(1_105 / 48_000, 2);

    await gate.cut();
    await untilSecondAttempt(id);
    expect((await ask(id)).body.ready_seconds).toBeGreaterThanOrEqual(early.ready_seconds);
    expect(await bytesOf(early.tracks[0])).toEqual(beginnings[0]);

    await gate.open();
    expect((await user.client.watchJob(id)).gain).toBeLessThan(0.5);
    const whole = await user.client.getPreview(id, { partial: true });
    expect(whole).toMatchObject({ complete: true, ready_seconds: SECONDS, original: { name: 'original' } });
    expect(Object.keys(await user.client.getPreview(id))).toEqual(['duration_seconds', 'tracks', 'original']);
    for (const [index, { peaks, size_bytes }] of early.tracks.entries()) {
      const final = whole.tracks[index];
      expect((await bytesOf(final)).subarray(0, size_bytes).equals(beginnings[index])).toBe(true);
      const known = peaks.findLastIndex(Boolean) + 1;
      expect(known).toBeGreaterThan(0);
      expect(peaks).toEqual(final.peaks.map((peak, place) => (place < known ? peak : 0)));
    }

    // The snapshots are removed, but not before the last link to them has expired.
    const where = { topic: 'purge', payload: { equals: { prefix: partialPrefix(id) } } };
    const [purge] = await deployment.database.client.outbox.findMany({ where });
    expect(purge.availableAt.getTime()).toBeGreaterThanOrEqual(Date.parse(early.tracks[0].expires_at));
    await deployment.database.client.outbox.updateMany({ where, data: { availableAt: new Date(0) } });
    await eventually(async () => expect(await partialKeys(id)).toEqual([]));
  });

  it('gives half at most to someone who cancels at the end, and no more of the file in a second job', async () => {
    await gate.holdAt((SECONDS - 0.5) * RATE);
    const id = await start();
    const last = await eventually(async () => {
      const { body } = await ask(id);
      expect(body.tracks[0].peaks.findLastIndex(Boolean)).toBeGreaterThan(0.6 * 2_000);
      expect(body.ready_seconds).toBeGreaterThan(SECONDS / 2 - 0.1);
      return body;
    });
    expect(last.ready_seconds).toBeLessThanOrEqual(SECONDS / 2);
    for (const key of await partialKeys(id)) {
      expect(await deployment.storage.sizeOf(key)).toBeLessThanOrEqual(last.tracks[0].size_bytes);
    }
    await cancel(id);
    await expectWithdrawn(id, last.tracks);

    await gate.holdAt(14 * RATE);
    const again = await start();
    await untilStored(again);
    // As if the first job had been for another stretch of the file.
    const startFirstAt = (start_seconds) =>
      deployment.database.client.separationJob.update({ where: { id }, data: { options: { start_seconds } } });
    await startFirstAt(15);
    expect((await ask(again)).body).toMatchObject({ ready_seconds: 0, tracks: [] });

    // The same stretch again gives nothing new away, so only the day's allowance limits it.
    await startFirstAt(0);
    const heard = (data) => deployment.database.client.partialPreview.update({ where: { jobId: id }, data });
    await heard({ heardSeconds: 1_198 });
    expect((await ask(again)).body).toMatchObject({ ready_seconds: 0, limit_seconds: 2, tracks: [] });
    await heard({ heardAt: new Date(Date.now() - 86_400_000) });
    await untilReady(again, 5);
    await cancel(again);
  });

  it('is not added to by a worker without the lease, and is withdrawn when the job fails', async () => {
    await gate.holdAt(14 * RATE);
    const id = await start();
    const { tracks } = await untilReady(id, 5);
    await gate.cut();
    await untilSecondAttempt(id);

    const path = deployment.path('stale.mp3');
    await writeFile(path, Buffer.alloc(SECONDS * 16_000));
    const stored = [];
    const storage = {
      uploadPieces: (key, ...rest) => deployment.storage.uploadPieces(key, ...rest).then(() => stored.push(key)),
    };
    const stale = { lease: { id, attempt: 1 }, signal: new AbortController().signal, logger: console };
    using publisher = new PartialPreviewPublisher(deployment.database, storage, stale, SECONDS);
    publisher.offer(STEMS.map((name) => ({ name, path, peaks: [1] })));
    await eventually(() => expect(stored).toHaveLength(2));
    await eventually(async () => expect((await partialKeys(id)).filter((key) => stored.includes(key))).toEqual([]));
    expect((await ask(id)).body.tracks[0].size_bytes).toBeLessThan(previewBytesWithin(Infinity, 14));

    await gate.cut();
    expect(await user.client.watchJob(id)).toMatchObject({ status: 'failed', refunded: true });
    await expectWithdrawn(id, tracks);
  });
}
