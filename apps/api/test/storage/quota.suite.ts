import { refusal } from '#testing/api-user';
import { clientForm } from '#testing/audio-separator-form';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { formOf } from '../one-call/separate.suite.ts';
import { ask, ended, FREE_STORAGE_BYTES, make, sendToLink, STEMSPLIT, usageOf } from './service.ts';

const FULL = [413, 'storage_quota_exceeded'];

export function describeQuota(service) {
  const freeUser = () => service.deployment.createUser({ plan: 'free', credits: 8 });
  const announce = (user, size_bytes) => user.post('/v1/uploads/initialize', { filename: 'a.wav', size_bytes });
  const upload = (user) => user.client.upload(new Blob([service.song]), { filename: 'a.wav' });

  /** Takes up all the room but this, with an open upload. Returns a function that gives it back. */
  async function leaveRoom(user, roomBytes) {
    const { status, body } = await announce(user, FREE_STORAGE_BYTES - (await usageOf(user)).storage_bytes - roomBytes);
    expect(status).toBe(201);
    return () => user.delete(`/v1/uploads/${body.upload_id}`);
  }

  it('holds to the byte, however requests race', async () => {
    const user = await freeUser();
    const before = await service.stored();
    const answers = await Promise.all(Array.from({ length: 12 }, () => announce(user, FREE_STORAGE_BYTES / 4)));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(4).fill(201), ...Array(8).fill(413)]);
    expect(await service.stored()).toHaveLength(before.length + 4);
    const refused = await announce(user, 1);
    expect([...refusal(refused), refused.headers.get('retry-after')]).toEqual([...FULL, '3600']);
    expect(refused.body.error.message).toMatch(/free plan stores 3.81 MB, and you use 3.81 MB, .* unfinished uploads/);

    const other = await freeUser();
    await leaveRoom(other, service.song.length);
    const calls = await Promise.all([1, 2].map(() => other.post('/v1/separate', formOf({ audio: service.song }))));
    expect(calls.map(({ status }) => status).sort()).toEqual([202, 413]);
    expect([(await usageOf(other)).storage_bytes, await other.balance()]).toEqual([FREE_STORAGE_BYTES, 7]);
  });

  it("counts a StemSplit file once, from its link to its job, and refuses it in StemSplit's shape", async () => {
    const user = await freeUser();
    await leaveRoom(user, service.song.length);
    const sent = await Promise.all([1, 2].map(() => sendToLink(user, service.song).catch(() => ({}))));
    const accepted = sent.filter(({ put }) => put?.ok);
    expect(accepted).toHaveLength(1);
    expect(refusal(await user.post(`${STEMSPLIT}/upload`, { filename: 'a.wav' }))).toEqual([
      413,
      'STORAGE_QUOTA_EXCEEDED',
    ]);
    expect((await user.post(`${STEMSPLIT}/jobs`, { uploadKey: accepted[0].uploadKey })).status).toBe(201);
    expect((await usageOf(user)).storage_bytes).toBe(FREE_STORAGE_BYTES);
  });

  it('refuses at every way in what does not fit, at no cost, and takes it after a deletion', async () => {
    const user = await freeUser();
    const { asset_id } = await upload(user);
    const giveBack = await leaveRoom(user, 1000);
    const host = await startLoopbackServer(({ response }) => response.write(service.song));
    const ways = [
      ['/v1/uploads/initialize', { filename: 'a.wav', size_bytes: 1001 }],
      ['/v1/separate', formOf({ audio: service.song })],
      ['/v1/separate', { source_url: host.url }],
      ['/compat/audio-separator/separate', formOf({ ...clientForm({}), file: service.song })],
      [`${STEMSPLIT}/jobs`, { sourceUrl: host.url }],
      ['/v1/sample-packs', { asset_id }],
      ['/v1/exports', { tracks: [{ asset_id }], options: { format: 'wav', channels: 'separate' } }],
    ];
    const answers = [];
    for (const [path, request] of ways) {
      const { status, headers, body } = await user.post(path, request);
      answers.push([path, status, (body.code ?? body.error?.code)?.toLowerCase(), headers.has('retry-after')]);
    }
    await host.stop();
    expect(answers).toEqual(ways.map(([path]) => [path, ...FULL, true]));
    expect((await sendToLink(user, service.song)).put.status).toBe(413);
    expect([(await usageOf(user)).storage_bytes, await user.balance()]).toEqual([FREE_STORAGE_BYTES - 1000, 8]);
    await giveBack();
    expect((await announce(user, 1001)).status).toBe(201);
  });

  it('fails and removes a pack or an export that turns out not to fit', async () => {
    const user = await freeUser();
    const { asset_id } = await upload(user);
    const { pack_id } = await make(user, '/v1/sample-packs', { asset_id, separate: false });
    const ofThese = async (paths) =>
      (await service.stored()).filter((key) => paths.some((path) => key.includes(path.slice(-36))));
    const [paths, giveBack] = await service.whileQueued(async () => [
      [
        await ask(user, '/v1/sample-packs', { asset_id, separate: false }),
        await ask(user, `/v1/sample-packs/${pack_id}/exports`, {}),
        await ask(user, '/v1/exports', { tracks: [{ asset_id }], options: { format: 'wav' } }),
      ],
      await leaveRoom(user, 0),
    ]);
    for (const path of paths) {
      expect(await ended(user, path)).toMatchObject({ status: 'failed', error_code: 'storage_quota_exceeded' });
    }
    await eventually(async () => expect(await ofThese(paths)).toEqual([]));
    expect(refusal(await user.post(`/v1/sample-packs/${pack_id}/exports`, {}))).toEqual(FULL);
    expect((await usageOf(user)).storage_bytes).toBe(FREE_STORAGE_BYTES);
    await giveBack();
    await make(user, `/v1/sample-packs/${pack_id}/exports`, { selected_only: true });
  });

  it('takes nothing from a user who is over it, who can still finish an upload and separate', async () => {
    const user = await service.deployment.createUser();
    await announce(user, FREE_STORAGE_BYTES);
    const { upload_id } = (await announce(user, service.song.length)).body;
    await service.deployment.database.client.user.update({ where: { id: user.id }, data: { plan: 'free' } });
    const over = { storage_bytes: FREE_STORAGE_BYTES + service.song.length, storage_limit_bytes: FREE_STORAGE_BYTES };

    expect(refusal(await announce(user, 1))).toEqual(FULL);
    const asset = await user.client.upload(new Blob([service.song]), { resumeId: upload_id });
    expect((await user.runJob(asset)).status).toBe('completed');
    expect(await usageOf(user)).toMatchObject(over);
  });
}
