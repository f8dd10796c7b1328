import { api, deployment, PARTNER } from './replicas.ts';

export function describeBrowserProtections() {
  describe('browser protections', () => {
    const policyOf = async (path) => (await api.get(path)).headers.get('content-security-policy');

    it('are on every answer, refusals too', async () => {
      for (const path of ['/', '/docs', '/health', '/v1/me', '/v1/nothing']) {
        expect(Object.fromEntries((await api.get(path)).headers)).toMatchObject({
          'content-security-policy': expect.stringMatching(/^default-src 'none'.*frame-ancestors 'none'/),
          'strict-transport-security': 'max-age=31536000',
          'x-content-type-options': 'nosniff',
          'referrer-policy': 'no-referrer',
        });
      }
    });

    it('let the apps reach storage, and allow inline code nowhere', async () => {
      const storage = `'self' blob: ${deployment.environment.S3_ENDPOINT}`;
      for (const path of ['/', '/admin/jobs', '/auth/callback?code=1']) {
        expect(await policyOf(path)).toContain(`connect-src ${storage}; media-src ${storage}`);
        expect(await policyOf(path)).not.toMatch(/'unsafe-/);
      }
      expect(await policyOf('/docs')).toContain("script-src 'self';");
      expect(await policyOf('/v1/me')).not.toContain('self');
    });

    it('open the API to listed origins only, and without credentials', async () => {
      const preflight = (origin) =>
        api.request('OPTIONS', '/v1/me', undefined, {
          origin,
          'access-control-request-method': 'DELETE',
          'access-control-request-headers': 'authorization',
        });
      const { status, headers } = await preflight(PARTNER);
      expect([status, headers.get('access-control-allow-origin')]).toEqual([204, PARTNER]);
      expect(headers.get('access-control-allow-methods')).toContain('DELETE');
      expect(headers.get('access-control-allow-headers')).toBe('authorization');
      expect(headers.has('access-control-allow-credentials')).toBe(false);
      expect((await preflight(`${PARTNER}.invalid`)).headers.has('access-control-allow-origin')).toBe(false);
      const refused = await api.get('/v1/me', { origin: PARTNER });
      expect(refused.headers.get('access-control-expose-headers')).toContain('retry-after');
    });
  });
}
