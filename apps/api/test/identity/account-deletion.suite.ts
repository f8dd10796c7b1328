import { randomBytes, randomUUID } from 'node:crypto';
import { jobPrefix, originalPrefix, withAccountLock } from '#platform';
import { refusal } from '#testing/api-user';
import { eventually } from '#testing/eventually';
import { signIn } from '#testing/sign-in';
import { tablesHolding } from '#testing/tables-holding';
import { api, deployment, refresh, separationWorker, song, statusOf, UNAUTHORIZED } from './replicas.ts';

export function describeAccountDeletion() {
  describe('deleting an account', () => {
    it('removes media and personal details, refunds, and gives no second sign-up credits', async () => {
      const mark = `mark${randomBytes(6).toString('hex')}`;
      const email = `${mark}@stemhouse.test`;
      const { user, refreshToken } = await signIn(api, email);
      const { key } = (await user.post('/v1/api-keys', { name: mark })).body;
      const asset = await user.upload(song, `${mark}.wav`);
      const done = await user.runJob(asset, { output_names: { vocals: mark } });
      expect(done.status).toBe('completed');
      await separationWorker.stop();
      await user.post('/v1/jobs', { asset_id: asset.asset_id }, { 'idempotency-key': mark });
      const upload = (await user.post('/v1/uploads/initialize', { filename: `${mark}.mp3`, size_bytes: 9 })).body;
      const bystander = await deployment.createUser();
      const kept = await bystander.upload(song);

      const { storage } = deployment;
      const stored = async () => [
        (await storage.listKeys(originalPrefix(asset.asset_id))).length > 0,
        (await storage.listKeys(jobPrefix(done.job_id))).length > 0,
        (await storage.listMultipartUploads(originalPrefix(upload.upload_id))).length > 0,
      ];
      expect(await stored()).toEqual([true, true, true]);
      expect(await tablesHolding(deployment.database, mark)).toEqual([
        'api_keys',
        'media_assets',
        'separation_jobs',
        'uploads',
        'users',
      ]);

      expect((await user.delete('/v1/me')).status).toBe(204);
      expect(await tablesHolding(deployment.database, mark)).toEqual([]);
      await eventually(async () => expect(await stored()).toEqual([false, false, false]));
      expect(await storage.listKeys(originalPrefix(kept.asset_id))).toHaveLength(1);

      const { user: returned } = await signIn(api, email);
      expect([await statusOf(user.token), await statusOf(key)]).toEqual([401, 401]);
      expect(refusal(await refresh(refreshToken))).toEqual(UNAUTHORIZED);
      expect((await returned.get('/v1/me/library')).body.items).toEqual([]);
      const ledger = (await returned.get('/v1/me/credits/ledger')).body.items;
      expect(ledger.map(({ kind }) => kind)).toEqual(['job_refund', 'job_debit', 'job_debit', 'signup']);
      expect(await returned.balance()).toBe(7);
    });

    it('lets requests that were authenticated before it create nothing after it', async () => {
      const user = await deployment.createUser();
      const { asset_id } = await user.upload(song);
      const { client } = deployment.database;
      const waiting = (count) =>
        eventually(async () => {
          const backends = await client.$queryRaw`
          SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query ~ 'credit_accounts|uploads'`;
          expect(backends).toHaveLength(count);
        });

      // Holding the lock lines the requests up behind the deletion.
      const [held, released] = [Promise.withResolvers(), Promise.withResolvers()];
      const holder = withAccountLock(deployment.database, user.id, () => (held.resolve(), released.promise));
      await held.promise;
      const deletion = user.delete('/v1/me');
      await waiting(1);
      const late = Promise.all([
        user.post('/v1/api-keys'),
        user.post('/v1/uploads/initialize', { filename: 'late.wav', size_bytes: 9 }),
        user.post('/v1/jobs', { asset_id }),
      ]);
      await waiting(4);
      released.resolve();
      await holder;

      expect((await deletion).status).toBe(204);
      expect((await late).map(refusal)).toEqual([UNAUTHORIZED, UNAUTHORIZED, [404, 'not_found']]);
      const where = { userId: user.id };
      expect(await client.apiKey.count({ where })).toBe(0);
      expect(await client.upload.count({ where: { ...where, status: 'open' } })).toBe(0);
      expect(await client.separationJob.count({ where })).toBe(0);
    });

    it('clears a library that is larger than one transaction takes', async () => {
      const user = await deployment.createUser();
      const { mediaAsset } = deployment.database.client;
      const asset = { userId: user.id, filename: 'a.wav', sizeBytes: 1, expiresAt: new Date(), purgedAt: new Date() };
      await mediaAsset.createMany({ data: Array.from({ length: 101 }, () => ({ ...asset, id: randomUUID() })) });
      expect((await user.delete('/v1/me')).status).toBe(204);
      expect(await mediaAsset.count({ where: { userId: user.id, deletedAt: null } })).toBe(0);
    });
  });
}
