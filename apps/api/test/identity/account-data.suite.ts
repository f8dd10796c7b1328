import { hash, randomUUID } from 'node:crypto';
import { postLedgerEntry } from '#platform';
import { refusal } from '#testing/api-user';
import { signIn } from '#testing/sign-in';
import { api, deployment, newEmail, PARTNER, production, song, times } from './replicas.ts';

const NAME = `Für "Elise" <b>.wav`;

export function describeAccountData() {
  describe("an account's data", () => {
    it('downloads whole and without secrets, and names a song in the ledger only until it is deleted', async () => {
      const email = newEmail();
      const { user } = await signIn(api, email);
      const { key } = (await user.post('/v1/api-keys', { name: 'Laptop' })).body;
      const { asset_id, filename } = await user.upload(song, NAME);
      const { job_id } = await user.runJob({ asset_id }, { stems: 2 });
      const hook = (await user.post('/v1/webhooks', { url: `${api.url}/v1/nothing` })).body;
      await user.post(`/v1/webhooks/${hook.id}/test`);
      await user.post(`/v1/jobs/${job_id}/mixes`, { gains: { vocals: 1 } });
      await user.post('/v1/sample-packs', { asset_id, separate: false });
      await user.post('/v1/exports', { tracks: [{ asset_id }] });

      const { headers, body } = await user.get('/v1/me/data');
      expect(headers.get('content-disposition')).toMatch(/^attachment; filename=".*\.json"$/);
      expect(body).toMatchObject({
        profile: { id: user.id, email, balance: 7 },
        ledger: [{ kind: 'signup' }, { kind: 'job_debit', job_id }],
        purchases: [],
        sessions: [{}],
        api_keys: [{ name: 'Laptop' }],
        uploads: [{ filename }],
        assets: [{ id: asset_id, filename }],
        jobs: [
          { id: job_id, stems: [{ name: 'vocals' }, { name: 'instrumental' }], mixes: [{ gains: { vocals: 1 } }] },
        ],
        sample_packs: [{ asset_id, edits: [] }],
        exports: [{ tracks: [{ asset_id }] }],
        webhooks: [{ url: hook.url }],
        webhook_deliveries: [{ event: 'webhook.test' }],
      });
      const stored = await deployment.database.client.webhookEndpoint.findUniqueOrThrow({ where: { id: hook.id } });
      for (const secret of [key, hash('sha256', key), hook.secret, stored.secret]) {
        expect(JSON.stringify(body)).not.toContain(secret);
      }

      const names = async () => (await user.ledger()).map((entry) => entry.filename);
      expect(await names()).toEqual([null, expect.stringContaining('Elise')]);
      await user.delete(`/v1/me/library/${asset_id}`);
      expect(await names()).toEqual([null, null]);
      expect(JSON.stringify((await user.get('/v1/me/data')).body)).not.toContain('Elise');
    });

    it('has every row once and in order, across pages that are full or not', async () => {
      const user = await deployment.createUser({ credits: 0 });
      const userId = user.id;
      await deployment.database.transaction(async (transaction) => {
        for (let row = 0; row < 201; row++) {
          await postLedgerEntry(transaction, {
            userId,
            kind: 'grant',
            amount: 1,
            cause: randomUUID(),
            description: '',
          });
        }
      });
      const ids = Array.from({ length: 400 }, () => randomUUID()).sort();
      const asset = { userId, filename: 'a.wav', sizeBytes: 1, expiresAt: new Date(), purgedAt: new Date() };
      await deployment.database.client.mediaAsset.createMany({ data: ids.map((id) => ({ ...asset, id })) });
      const { ledger, assets } = (await user.get('/v1/me/data')).body;
      expect(ledger.map((entry) => entry.balance_after)).toEqual(Array.from({ length: 201 }, (_, row) => row + 1));
      expect(assets.map(({ id }) => id)).toEqual(ids);
    });

    it('can be downloaded ten times in an hour', async () => {
      const user = await deployment.createUser();
      const refused = (await times(11, () => user.get('/v1/me/data'))).filter(({ status }) => status !== 200);
      expect(refused.map(refusal)).toEqual([[429, 'rate_limited']]);
      expect(Number(refused[0].headers.get('retry-after'))).toBeGreaterThan(60);
    });
  });

  describe("the operator's links", () => {
    it('are public, and production alone warns of those that are missing', async () => {
      const links = { terms_url: `${PARTNER}/terms`, privacy_url: null, support_url: null };
      expect((await api.get('/v1/links')).body).toEqual(links);
      const warned = deployment.programs.filter(({ lines }) => lines.join().includes('Set PRIVACY_URL, SUPPORT_URL'));
      expect(warned.map(({ port }) => `http://127.0.0.1:${port}`)).toEqual([production.url]);
    });
  });
}
