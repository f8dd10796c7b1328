import { randomUUID } from 'node:crypto';
import * as fc from 'fast-check';
import { pause } from '#platform';
import { refusal } from '#testing/api-user';
import { Deployment } from '#testing/deployment';
import { RateLimiter } from '../src/rate-limit/rate-limiter.ts';

const HOUR = 3600;
let deployment, replicas;

beforeAll(async () => {
  const environment = {
    RATE_LIMIT_WINDOW_SECONDS: String(HOUR),
    RATE_LIMIT_USER: '150',
    RATE_LIMIT_ANONYMOUS: '5',
    RATE_LIMIT_AUTH_FAILURES: '3',
    TRUST_PROXY: '1',
  };
  deployment = await Deployment.start({ workerQueues: null, environment });
  replicas = [deployment.anonymous.url, `http://127.0.0.1:${(await deployment.startApi()).port}`];
});
afterAll(() => deployment?.stop());

const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));
const spread = (count, user, path, headers?) =>
  times(count, (index) => user.with({ url: replicas[index % 2] }).get(path, headers));
const statuses = (answers) => answers.map(({ status }) => status).sort();
const from = (addresses) => ({ 'x-forwarded-for': addresses });

describe('over two replicas', () => {
  it("a user's keys share one limit, and a refusal says when to return", async () => {
    const [user, neighbour] = await times(2, () => deployment.createUser());
    const created = await user.post('/v1/api-keys');
    expect(created.headers.get('x-ratelimit-remaining')).toBe('149');
    const keys = [user, user.with({ token: created.body.key })];
    const answers = (await times(2, (index) => spread(100, keys[index], '/v1/me/credits'))).flat();
    // A replica that was through its share early still holds the rest of a block.
    answers.push(...(await spread(10, user, '/v1/me/credits')));
    expect(statuses(answers)).toEqual([...Array(149).fill(200), ...Array(61).fill(429)]);

    const refused = await user.get('/v1/me');
    const header = (name) => Number(refused.headers.get(name) ?? NaN);
    expect(refusal(refused)).toEqual([429, 'rate_limited']);
    expect([header('x-ratelimit-limit'), header('x-ratelimit-remaining')]).toEqual([150, 0]);
    const { endsAt } = await deployment.database.client.rateWindow.findUnique({ where: { key: `user:${user.id}` } });
    expect(Date.now() + header('retry-after') * 1000).toBeGreaterThanOrEqual(endsAt.getTime() - 1);
    expect(header('retry-after')).toBeLessThanOrEqual(HOUR + 1);
    expect(header('x-ratelimit-reset')).toBeCloseTo(endsAt.getTime() / 1000, -2);
    expect((await neighbour.get('/v1/me')).status).toBe(200);
  });

  it('anonymous requests count by the address that the proxy saw, and health checks and Stripe are exempt', async () => {
    const { anonymous } = deployment;
    const client = from('192.0.2.1');
    expect(statuses(await spread(7, anonymous, '/v1/pricing', client))).toEqual([200, 200, 200, 200, 200, 429, 429]);
    expect((await anonymous.get('/v1/pricing', from('192.0.2.9, 192.0.2.1'))).status).toBe(429);
    expect((await anonymous.post('/v1/auth/refresh', undefined, client)).status).toBe(429);
    expect((await anonymous.get('/v1/pricing', from('192.0.2.2'))).status).toBe(200);

    for (const path of ['/health', '/ready']) expect((await anonymous.get(path, client)).status).toBe(200);
    const webhook = await anonymous.post('/v1/billing/webhooks/stripe', {}, client);
    expect([404, 429]).not.toContain(webhook.status);
  });

  it('failed authentication is limited without locking out good keys at that address', async () => {
    const client = from('192.0.2.3');
    const stranger = deployment.anonymous.with({ token: 'sk_test_wrong' });
    expect(statuses(await spread(5, stranger, '/v1/me', client))).toEqual([401, 401, 401, 429, 429]);
    expect((await (await deployment.createUser()).get('/v1/me', client)).status).toBe(200);
  });
});

describe('the limiter', () => {
  it('never passes more than the limit, and strands less than a block on each other replica', async () => {
    const bursts = fc.array(fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 200 })), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 600 }), bursts, async (limit, plan) => {
      const key = randomUUID();
      const limiters = [0, 1, 2].map(() => new RateLimiter(deployment.database, HOUR));
      const taken = plan.map(([replica, count]) => times(count, () => limiters[replica].take(key, limit)));
      const verdicts = (await Promise.all(taken)).flat();
      const passed = verdicts.filter(({ allowed }) => allowed).length;
      expect(passed).toBeLessThanOrEqual(limit);
      expect(passed).toBeGreaterThanOrEqual(Math.min(verdicts.length, limit - 2 * (Math.ceil(limit / 50) - 1)));
    });
    await fc.assert(property, { seed: 7, numRuns: 20 });
  });

  it('asks Postgres once for each block, and not at all for refusals', async () => {
    let queries = 0;
    const counting = {
      get client() {
        queries += 1;
        return deployment.database.client;
      },
    };
    const [limiter, key] = [new RateLimiter(counting, HOUR), randomUUID()];
    await times(2000, () => limiter.take(key, 3000));
    for (let request = 0; request < 3000; request++) await limiter.take(key, 3000);
    expect(queries).toBe(50);
  });

  it('starts afresh at the time it named, and forgets ended windows only', async () => {
    const [brief, long] = [1, HOUR].map((seconds) => new RateLimiter(deployment.database, seconds));
    const { resetsAt } = await brief.take('returns', 1);
    await long.take('stays', 1);
    const { rateWindow } = deployment.database.client;
    await rateWindow.create({ data: { key: 'ended', drawn: 1, endsAt: new Date(0) } });
    await pause(resetsAt - Date.now() + 5);
    expect((await brief.take('returns', 1)).allowed).toBe(true);

    await long.forgetEndedWindows();
    const kept = await rateWindow.findMany({ where: { key: { in: ['stays', 'ended'] } } });
    expect(kept.map(({ key }) => key)).toEqual(['stays']);
    expect((await long.take('stays', 1)).allowed).toBe(false);
  });
});
