import { createLogger, loadConfig } from '#platform';
import { eventually } from '#testing/eventually';
import { apiConfigSchema } from '../../src/api-config.ts';
import { SecretCipher } from '../../src/webhooks/secret-cipher.ts';
import { SecretResealer } from '../../src/webhooks/secret-resealer.service.ts';

export function describeWebhookSecrets(service) {
  const client = () => service.deployment.database.client;

  function replicaWith(settings) {
    const config = loadConfig(apiConfigSchema, { ...service.deployment.environment, ...settings });
    const [logger, cipher] = [createLogger('test', 'silent'), new SecretCipher(config)];
    return { cipher, resealer: new SecretResealer(config, logger, service.deployment.database, cipher) };
  }

  const resealWith = (settings) => replicaWith(settings).resealer.resealAll();

  async function createCustomer() {
    const [user, receiver] = await Promise.all([service.deployment.createUser(), service.startServer()]);
    const { id, secret: previous } = (await user.post('/v1/webhooks', { url: receiver.url })).body;
    const { secret } = (await user.post(`/v1/webhooks/${id}/secret/rotate`)).body;
    const account = (await user.get('/v1/webhooks/secret')).body.secret;
    const stored = async () => {
      const endpoint = await client().webhookEndpoint.findUnique({ where: { id } });
      const own = await client().webhookAccountSecret.findUnique({ where: { userId: user.id } });
      return [endpoint.secret, endpoint.previousSecret, own.secret];
    };
    return { user, receiver, id, secrets: [secret, previous, account], stored };
  }

  it('are never stored as they are shown', async () => {
    const { secrets, stored } = await createCustomer();
    expect(secrets).toEqual(Array(3).fill(expect.stringMatching(/^whsec_[\da-f]{48}$/)));
    for (const secret of secrets) expect((await stored()).join()).not.toContain(secret.slice(6));
  });

  it('follow a change of key, in more than one batch, and can be decrypted for a rollback', async () => {
    const { user, secrets, stored } = await createCustomer();
    const bulk = { userId: user.id, url: 'unused', events: [], dialect: 'stemhouse', secret: 'whsec_old' };
    await client().webhookEndpoint.createMany({ data: Array(210).fill(bulk) });
    const [first, second] = [{ WEBHOOK_ENCRYPTION_SECRET: 'first' }, { WEBHOOK_ENCRYPTION_SECRET: 'second' }];

    const { rewritten } = await resealWith(first);
    expect(rewritten).toBeGreaterThan(211);
    expect(await resealWith(first)).toEqual({ rewritten: 0, unreadable: 0 });
    const underFirst = await stored();
    expect(await resealWith(second)).toEqual({ rewritten: 0, unreadable: rewritten });
    expect(await stored()).toEqual(underFirst);

    await client().webhookEndpoint.deleteMany({ where: { url: 'unused' } });
    await resealWith({ ...second, WEBHOOK_ENCRYPTION_EXTRA_SECRETS: 'first' });
    await resealWith({ ...second, WEBHOOK_ENCRYPTION: 'off' });
    expect(await stored()).toEqual(secrets);
  });

  it('stay readable to the release before until the first upgrade has waited, and never at a later start', async () => {
    const { user, stored } = await createCustomer();
    await resealWith({ WEBHOOK_ENCRYPTION: 'off' });
    const [first, later] = ['1', '1800'].map((seconds) => replicaWith({ WEBHOOK_ENCRYPTION_DELAY_SECONDS: seconds }));
    try {
      await first.resealer.onApplicationBootstrap();
      expect(first.cipher.seal('whsec_new', user.id)).toBe('whsec_new');
      await eventually(async () => expect((await stored()).join()).not.toContain('whsec_'));
      expect(first.cipher.seal('whsec_new', user.id)).toMatch(/^aes1\./);

      await later.resealer.onApplicationBootstrap();
      expect(later.cipher.seal('whsec_new', user.id)).toMatch(/^aes1\./);
    } finally {
      await Promise.all([first, later].map(({ resealer }) => resealer.beforeApplicationShutdown()));
    }
  });

  it('sign nothing once their key is lost, until their owner rotates them', async () => {
    const { user, receiver, id } = await createCustomer();
    await client().webhookEndpoint.update({ where: { id }, data: { secret: 'aes1.000000000000.AAAA' } });
    await user.post(`/v1/webhooks/${id}/test`);
    await eventually(async () => expect((await user.get(`/v1/webhooks/${id}`)).body.last_error).toMatch('on our side'));
    expect(receiver.received).toEqual([]);

    const { secret } = (await user.post(`/v1/webhooks/${id}/secret/rotate`)).body;
    await user.post(`/v1/webhooks/${id}/test`);
    expect(service.isSignedBy(await receiver.request(1), secret)).toBe(true);
  });
}
