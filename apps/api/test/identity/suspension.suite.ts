import { randomUUID } from 'node:crypto';
import { withAccountLock } from '#platform';
import { refusal } from '#testing/api-user';
import { eventually } from '#testing/eventually';
import { writeBeat } from '#testing/sample-packs';
import { authorize, signIn } from '#testing/sign-in';
import { api, deployment, newEmail, refresh, song, statusOf, times } from './replicas.ts';

const SUSPENDED = [403, 'account_suspended'];

/** It stops the workers, so it runs last. */
export function describeSuspension() {
  describe('suspending an account', () => {
    let admin;
    beforeAll(async () => (admin = await deployment.createAdmin()));
    const act = (action, { id }, body) =>
      admin.post(`/v1/admin/users/${id}/${action}`, { reason: `To ${action}`, ...body });
    const login = async (email) => api.post('/v1/auth/oauth/login', await authorize(api, email));
    const auditOf = async ({ id }) => (await admin.get(`/v1/admin/audit?customer_id=${id}`)).body.items;

    it('refuses its keys and sessions everywhere, until it is restored', async () => {
      const email = newEmail();
      const { user, refreshToken } = await signIn(api, email);
      const script = api.with({ token: (await user.post('/v1/api-keys', {})).body.key });
      for (const { body } of await times(3, () => act('suspend', user))) expect(body.suspended_at).not.toBeNull();

      const { paths } = (await api.get('/openapi.json')).body;
      const guarded = Object.entries(paths).flatMap(([path, operations]) =>
        Object.keys(operations)
          .filter((method) => operations[method]['x-access'] !== 'public')
          .map((method) => [method.toUpperCase(), path.replace(/\{\w+\}/, randomUUID())]),
      );
      expect(guarded).toContainEqual(['DELETE', '/v1/me']);
      for (const route of guarded) expect([route, refusal(await script.request(...route))]).toEqual([route, SUSPENDED]);
      expect(refusal(await user.get('/v1/me'))).toEqual(SUSPENDED);
      expect(refusal(await script.get('/compat/stemsplit/v1/balance'))).toEqual([403, 'ACCOUNT_SUSPENDED']);
      expect(await script.get(`/compat/audio-separator/status/${randomUUID()}`)).toMatchObject({
        status: 403,
        body: { code: 'account_suspended' },
      });
      expect(refusal(await refresh(refreshToken))).toEqual(SUSPENDED);
      for (const alias of [email, email.replace('@', '+2@')]) expect(refusal(await login(alias))).toEqual(SUSPENDED);
      expect((await admin.get('/v1/admin/users?status=suspended')).body.items).toMatchObject([{ id: user.id }]);

      await times(3, () => act('restore', user));
      expect([await statusOf(user.token), await statusOf(script.token)]).toEqual([200, 200]);
      expect((await refresh(refreshToken)).status).toBe(200);
      expect(await auditOf(user)).toMatchObject([
        { action: 'user.restore', reason: 'To restore', customer: { email }, actor: { id: admin.id } },
        { action: 'user.suspend', reason: 'To suspend', customer: { email } },
      ]);
    });

    it('holds for one that its owner deleted first', async () => {
      const email = newEmail();
      const { user } = await signIn(api, email);
      await user.delete('/v1/me');
      await act('suspend', user);
      expect(refusal(await login(email))).toEqual(SUSPENDED);
      expect((await admin.get(`/v1/admin/users/${user.id}`)).body.email).toBeNull();
    });

    it('needs a reason, and another user than the admin', async () => {
      expect(refusal(await act('suspend', admin))).toEqual([409, 'invalid_state']);
      expect(refusal(await act('suspend', { id: randomUUID() }))).toEqual([404, 'not_found']);
      expect((await act('suspend', admin, { reason: ' ' })).body.error.message).toContain('reason');
    });

    it('is not needed to revoke one key, or all with the sessions', async () => {
      const { user } = await signIn(api, newEmail());
      const [first, second] = await times(2, async () => (await user.post('/v1/api-keys', {})).body);
      const statuses = () => Promise.all([first.key, second.key, user.token].map((token) => statusOf(token)));
      expect(refusal(await act('revoke-keys', admin, { key_id: first.id }))).toEqual([404, 'not_found']);
      await act('revoke-keys', user, { key_id: first.id });
      expect(await statuses()).toEqual([401, 200, 200]);
      expect((await admin.get(`/v1/admin/users/${user.id}/api-keys`)).body.items).toMatchObject([{ id: second.id }]);
      const all = await act('revoke-keys', user, { end_sessions: true });
      expect(all.body).toEqual({ revoked_keys: 1, ended_sessions: 1 });
      expect(await statuses()).toEqual([401, 401, 401]);
      expect((await auditOf(user)).map(({ details }) => details.keys)).toEqual([[second.hint], [first.hint]]);
    });

    it('ends and refunds all its unfinished work, and starts none for a request that was let in before', async () => {
      const { client } = deployment.database;
      await deployment.startWorker();
      const user = await deployment.createUser({ plan: 'free' });
      const files = await times(4, () => user.upload(song));
      const beat = await user.upload(await writeBeat(deployment.path('beat.wav'), 2));
      const job = await user.runJob(beat);
      const { pack_id } = (await user.post('/v1/sample-packs', { asset_id: beat.asset_id, separate: false })).body;
      await eventually(async () => expect((await user.get(`/v1/sample-packs/${pack_id}`)).body.revision).toBe(1));
      const workers = deployment.programs.filter(({ child }) => child.spawnargs.join().includes('apps/worker'));
      await Promise.all(workers.filter(({ child }) => child.exitCode === null).map((worker) => worker.stop()));
      const balance = await user.balance();

      const tracks = files.map(({ asset_id }) => ({ asset_id }));
      for (const [path, body] of [
        ['/v1/webhooks', { url: `${api.url}/v1/nothing`, events: ['job.cancelled'] }],
        ['/v1/sample-packs', { asset_id: files[0].asset_id }],
        ['/v1/exports', { tracks, options: { channels: 'separate' } }],
        ['/v1/exports', { tracks, options: { channels: 'separate' } }],
        [`/v1/sample-packs/${pack_id}/exports`, {}],
        [`/v1/jobs/${job.job_id}/mixes`, { gains: { vocals: 1 } }],
        ['/v1/uploads/initialize', { filename: 'a.wav', size_bytes: 9 }],
      ]) {
        expect((await user.post(path, body)).body.error).toBeFalsy();
      }

      // The order passes the guard, and then waits for the account, where it is behind the suspension.
      const waiting = (count) =>
        eventually(async () =>
          expect(await client.$queryRaw`SELECT FROM pg_locks WHERE NOT granted`).toHaveLength(count),
        );
      const [locked, released] = [Promise.withResolvers(), Promise.withResolvers()];
      const lock = withAccountLock(deployment.database, user.id, () => (locked.resolve(), released.promise));
      await locked.promise;
      const suspension = act('suspend', user);
      await waiting(1);
      const late = user.post('/v1/jobs', { asset_id: beat.asset_id });
      await waiting(2);
      released.resolve();
      await Promise.all([lock, suspension]);
      expect(refusal(await late)).toEqual(SUSPENDED);

      const where = { userId: user.id };
      expect(await client.task.count({ where: { ...where, state: { not: 'done' } } })).toBe(0);
      expect(await client.webhookDelivery.count({ where: { ...where, status: 'pending' } })).toBe(0);
      const [{ details }] = await auditOf(user);
      expect(details.stopped).toEqual({ jobs: 3, sample_packs: 1, exports: 3, mixes: 1, uploads: 1, webhooks: 3 });
      await act('restore', user);
      expect(await user.balance()).toBe(balance);
      expect((await user.get('/v1/exports')).body.items.map(({ status }) => status)).toEqual([
        'cancelled',
        'cancelled',
      ]);
      expect((await user.get(`/v1/jobs/${job.job_id}/downloads`)).status).toBe(200);
      expect((await user.startJob(beat)).status).toBe('queued');
    });
  });
}
