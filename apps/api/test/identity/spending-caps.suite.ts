import { readFile } from 'node:fs/promises';
import { refusal } from '#testing/api-user';
import { clientForm } from '#testing/audio-separator-form';
import { deployment, rotated, separationWorker, song, times } from './replicas.ts';

const OVER_CAP = [402, 'spending_cap_reached'];
const SEPARATE = { channels: 'separate' };

const owners = [];

/** A user with a song that costs one credit, and a capped key of theirs. */
async function withCappedKey(spending_cap, owner = undefined) {
  owner ??= await deployment.createUser();
  owners.push(owner);
  const { id, key } = (await owner.post('/v1/api-keys', { name: 'Capped', spending_cap })).body;
  const { asset_id } = await owner.upload(song);
  return {
    owner,
    id,
    asset_id,
    capped: owner.with({ token: key }),
    setCap: (cap, caller = owner) => caller.request('PATCH', `/v1/api-keys/${id}`, { spending_cap: cap }),
    spent: async () => (await owner.get('/v1/api-keys')).body.items.find((item) => item.id === id).credits_spent,
  };
}

async function formOf(fileField, fields = {}) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  form.append(fileField, new File([await readFile(song)], 'song.wav'));
  return form;
}

const ROUTES = {
  job: ({ capped, asset_id }) => capped.post('/v1/jobs', { asset_id }),
  async retry({ owner, capped, asset_id }) {
    const { job_id } = await owner.startJob({ asset_id });
    await owner.post(`/v1/jobs/${job_id}/cancel`);
    return capped.post(`/v1/jobs/${job_id}/retry`);
  },
  'one call': async ({ capped }) => capped.post('/v1/separate', await formOf('audio')),
  'sample pack': ({ capped, asset_id }) => capped.post('/v1/sample-packs', { asset_id, separate: true }),
  export: ({ capped, asset_id }) => capped.post('/v1/exports', { tracks: [{ asset_id }], options: SEPARATE }),
  'audio-separator task': async ({ capped }) =>
    capped.post('/compat/audio-separator/separate', await formOf('file', clientForm({ demucs_shifts: 1 }))),
  async 'StemSplit job'({ capped }) {
    const { uploadUrl, uploadKey } = (await capped.post('/compat/stemsplit/v1/upload', { filename: 'a.wav' })).body;
    // The link names the public address, at which this deployment does not listen.
    const { pathname, search } = new URL(uploadUrl);
    await fetch(capped.url + pathname + search, { method: 'PUT', body: await readFile(song) });
    return capped.post('/compat/stemsplit/v1/jobs', { uploadKey, quality: 'FAST' });
  },
};

export function describeSpendingCaps() {
  describe("an API key's spending cap", () => {
    // Jobs then stay queued, and can be cancelled.
    beforeAll(() => separationWorker.stop());
    afterAll(() => Promise.all(owners.map((owner) => owner.delete('/v1/me'))));

    it('is met exactly by orders that race on two replicas, and a refund makes room once', async () => {
      const { owner, capped, asset_id, spent, setCap } = await withCappedKey(3);
      const callers = [capped, capped.with({ url: rotated.url })];
      const race = async () => {
        const answers = await times(8, (index) => callers[index % 2].post('/v1/jobs', { asset_id }));
        const booked = answers.filter(({ status }) => status === 202);
        expect(answers.filter(({ status }) => status !== 202).map(refusal)).toEqual(
          Array(8 - booked.length).fill(OVER_CAP),
        );
        return booked.map(({ body }) => body.job_id);
      };
      const booked = await race();
      expect([booked.length, await spent(), await owner.balance()]).toEqual([3, 3, 97]);

      await owner.startJob({ asset_id });
      await times(3, () => owner.post(`/v1/jobs/${booked[0]}/cancel`));
      expect([await spent(), (await race()).length]).toEqual([2, 1]);
      expect((await setCap(1)).body).toMatchObject({ spending_cap: 1, credits_spent: 3 });
      expect(await race()).toEqual([]);
      await setCap(null);
      expect((await capped.post('/v1/jobs', { asset_id })).status).toBe(202);
      expect(await spent()).toBe(4);
    });

    it('refuses a price above what is left, and still answers the repeat of an order that it took', async () => {
      const { capped, asset_id } = await withCappedKey(1);
      const dear = await capped.post('/v1/jobs', { asset_id, config: { quality: 'best' } });
      expect([...refusal(dear), dear.body.error.message]).toEqual([
        ...OVER_CAP,
        expect.stringMatching(/is 2.*has 1 left/),
      ]);
      const order = () => capped.post('/v1/jobs', { asset_id }, { 'idempotency-key': 'once' });
      expect((await order()).body.job_id).toBe((await order()).body.job_id);
    });

    it.each(Object.keys(ROUTES))('counts and stops each %s', async (name) => {
      const key = await withCappedKey(1);
      expect((await ROUTES[name](key)).status).toBeLessThan(300);
      const { status, body } = await ROUTES[name](key);
      expect([status, JSON.stringify(body)]).toEqual([402, expect.stringContaining('spending cap')]);
      expect([await key.spent(), await key.owner.balance()]).toEqual([1, 99]);
    });

    it("holds for an export's songs that are booked later, and lets a free export through", async () => {
      const { owner, capped, asset_id, setCap, spent } = await withCappedKey(
        1,
        await deployment.createUser({ plan: 'free' }),
      );
      const waiting = await times(3, () => owner.startJob({ asset_id }));
      const { export_id } = (await ROUTES.export({ capped, asset_id })).body;
      await setCap(0);
      await owner.post(`/v1/jobs/${waiting[0].job_id}/cancel`);
      const { tracks } = (await owner.get(`/v1/exports/${export_id}`)).body;
      expect([tracks[0].error_code, await spent()]).toEqual(['spending_cap_reached', 0]);
      expect((await capped.post('/v1/exports', { tracks: [{ asset_id }] })).status).toBe(202);
    });

    it("cannot be lifted or escaped by that key, even an admin's, which can still revoke itself", async () => {
      const { owner, capped, id, setCap } = await withCappedKey(5, await deployment.createAdmin());
      const other = (await owner.post('/v1/api-keys')).body.id;
      const attempts = await Promise.all([
        setCap(null, capped),
        setCap(6, capped),
        capped.post('/v1/api-keys', { spending_cap: 1 }),
        capped.delete(`/v1/api-keys/${other}`),
        capped.delete('/v1/me/sessions'),
        capped.get('/v1/me/data'),
        capped.post('/v1/admin/refunds', {}),
        capped.delete('/v1/me'),
      ]);
      expect(attempts.map(refusal)).toEqual(attempts.map(() => [403, 'forbidden']));
      for (const cap of [-1, 1.5, '3', 2 ** 31, undefined]) expect((await setCap(cap)).status).toBe(400);
      expect((await capped.delete(`/v1/api-keys/${id}`)).status).toBe(204);
      expect((await setCap(9)).status).toBe(404);
    });

    it('does not keep an account whose key has spent from being deleted', async () => {
      const key = await withCappedKey(1);
      await ROUTES.job(key);
      expect((await key.owner.delete('/v1/me')).status).toBe(204);
    });
  });
}
