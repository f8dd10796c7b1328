import { refusal } from '#testing/api-user';
import { signIn } from '#testing/sign-in';
import { api, deployment, newEmail, production, rotated, statusOf, times } from './replicas.ts';

export function describeApiKeys() {
  describe('API keys', () => {
    it('are shown once, stored hashed, marked when used, and dead at once when revoked', async () => {
      const [{ user }, stranger] = await Promise.all([signIn(api, newEmail()), deployment.createUser()]);
      const { key, ...listed } = (await user.post('/v1/api-keys', { name: `<b>"Bob's" ключ</b>` })).body;
      expect(key).toMatch(/^sk_test_[0-9a-f]{48}$/);
      expect(listed).toMatchObject({
        name: `<b>"Bob's" ключ</b>`,
        hint: `sk_test_…${key.slice(-4)}`,
        last_used_at: null,
      });
      expect((await user.get('/v1/api-keys')).body.items).toEqual([listed]);
      const stored = () => deployment.database.client.apiKey.findUniqueOrThrow({ where: { id: listed.id } });
      expect(JSON.stringify(await stored())).not.toContain(key.slice(8, 24));

      expect((await api.with({ token: key }).get('/v1/me')).body.id).toBe(user.id);
      const { lastUsedAt } = await stored();
      expect(lastUsedAt).not.toBeNull();
      await statusOf(key);
      expect((await stored()).lastUsedAt).toEqual(lastUsedAt);
      await deployment.database.client.apiKey.update({
        where: { id: listed.id },
        data: { lastUsedAt: new Date(1234) },
      });
      await statusOf(key);
      expect((await stored()).lastUsedAt.getTime()).toBeGreaterThan(lastUsedAt.getTime());

      expect(refusal(await stranger.delete(`/v1/api-keys/${listed.id}`))).toEqual([404, 'not_found']);
      expect(await statusOf(key, rotated)).toBe(200);
      expect((await user.delete(`/v1/api-keys/${listed.id}`)).status).toBe(204);
      expect(await statusOf(key, rotated)).toBe(401);
      expect((await user.get('/v1/api-keys')).body.items).toEqual([]);
    });

    it('stop at 20 however many are asked for at once', async () => {
      const { user } = await signIn(api, newEmail());
      const answers = Map.groupBy(await times(25, () => user.post('/v1/api-keys')), ({ status }) => status);
      expect(answers.get(409).map(refusal)).toEqual(Array(5).fill([409, 'too_many_api_keys']));
      await user.delete(`/v1/api-keys/${answers.get(201)[0].body.id}`);
      expect((await user.post('/v1/api-keys')).status).toBe(201);
    });

    it('are live keys in production, which runs without having reached its provider', async () => {
      const user = (await deployment.createUser()).with({ url: production.url });
      expect((await user.post('/v1/api-keys')).body.key).toMatch(/^sk_live_/);
    });
  });
}
