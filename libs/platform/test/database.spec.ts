import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as fc from 'fast-check';
import pg from 'pg';
import { v7 as uuidV7 } from 'uuid';
import { startPostgres } from '#local';
import * as platform from '#platform';
import { eventually } from '#testing/eventually';
import { repositoryRoot } from '#testing/test-data';

const { cancelJob, claimNextTask, completeTask, expireLeases, failAttempt, handBackTask } = platform;
const { migrate, postLedgerEntry, withAccountLock } = platform;

let directory, postgres, database;

beforeAll(async () => {
  directory = await mkdtemp(join(tmpdir(), 'stemhouse-test-'));
  postgres = await startPostgres({ directory: join(directory, 'postgres') });
  await migrate(postgres.url);
  database = new platform.Database({ DATABASE_URL: postgres.url });
});
afterAll(async () => {
  await database?.close();
  await postgres?.stop();
  await rm(directory, { recursive: true, force: true });
});

async function sql(text, url = postgres.url) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function emptyDatabase(name) {
  await sql(`CREATE DATABASE ${name}`);
  return Object.assign(new URL(postgres.url), { pathname: name }).href;
}

const post = (userId, kind, amount, cause = uuidV7()) =>
  database.transaction((transaction) => postLedgerEntry(transaction, { userId, kind, amount, cause, description: '' }));

const balanceOf = async (userId) => (await database.client.creditAccount.findUnique({ where: { userId } })).balance;

async function createUser(credits) {
  const identity = { issuer: 'test', subject: uuidV7(), email: null, emailVerified: false };
  const { id } = await database.transaction((transaction) => platform.ensureUser(transaction, identity));
  await post(id, 'grant', credits);
  return id;
}

async function createJob(userId) {
  const id = uuidV7();
  await withAccountLock(database, userId, async (transaction) => {
    const asset = { id: uuidV7(), userId, filename: 'a', sizeBytes: 1, expiresAt: platform.daysFromNow(1) };
    await transaction.mediaAsset.create({ data: asset });
    await platform.bookJobs(transaction, [
      {
        id,
        userId,
        assetId: asset.id,
        options: {},
        plan: {},
        credits: 1,
        requestId: 'test',
      },
    ]);
  });
  return id;
}

const claim = () => claimNextTask(database, { queue: 'separation', workerId: 'test', leaseSeconds: 60 });
const finish = (lease) =>
  completeTask(database, lease, (transaction) =>
    platform.completeJob(transaction, lease.id, { tracks: [], previews: [] }, 1),
  );

describe('migrations', () => {
  it('build exactly what the Prisma schema describes', async () => {
    const diff = promisify(execFile)(process.execPath, [join(repositoryRoot, 'tools/schema-diff.js'), 'empty']);
    const described = await emptyDatabase('described');
    await sql((await diff).stdout, described);
    // Triggers and CHECK constraints are left out: the schema language cannot state them.
    const catalogue = `
      SELECT * FROM (
        SELECT table_name::text AS owner, concat_ws(' ', column_name, udt_name, datetime_precision, is_nullable, column_default) AS fact
          FROM information_schema.columns WHERE table_schema = 'public'
        UNION ALL SELECT tablename::text, indexdef FROM pg_indexes WHERE schemaname = 'public'
        UNION ALL SELECT conname::text, pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'
        UNION ALL SELECT enumtypid::regtype::text, enumlabel::text FROM pg_enum
      ) facts WHERE owner <> '_prisma_migrations' ORDER BY 1, 2`;
    const migrated = await sql(catalogue);
    expect(migrated.length).toBeGreaterThan(100);
    expect(migrated).toEqual(await sql(catalogue, described));
  });

  it('run once when several programs start together', async () => {
    const url = await emptyDatabase('raced');
    const results = await Promise.all([migrate(url), migrate(url), migrate(url)]);
    expect(results.filter((applied) => applied.length > 0)).toHaveLength(1);
  });

  it('leave nothing of one that fails, and refuse one that was edited', async () => {
    const url = await emptyDatabase('edited');
    const folder = join(directory, 'migrations');
    await mkdir(join(folder, '0001_a'), { recursive: true });
    const migrateWith = (text) =>
      writeFile(join(folder, '0001_a/migration.sql'), text).then(() => migrate(url, folder));
    await expect(migrateWith('CREATE TABLE a (); SELECT 1/0')).rejects.toThrow('division by zero');
    expect(await migrateWith('CREATE TABLE a ()')).toEqual(['0001_a']);
    await expect(migrateWith('CREATE TABLE b ()')).rejects.toThrow('0001_a has changed');
  });

  it('step aside for a table that is in use, so that queries get through, and try again', async () => {
    const url = await emptyDatabase('locked');
    const folder = join(directory, 'locking');
    await mkdir(join(folder, '0001_a'), { recursive: true });
    await writeFile(join(folder, '0001_a/migration.sql'), 'ALTER TABLE busy ADD COLUMN added int');
    await sql('CREATE TABLE busy ()', url);
    const reader = new pg.Client(url);
    await reader.connect();
    await reader.query('BEGIN; SELECT FROM busy');

    const patience = { lockTimeoutMs: 200, pauseMs: 10, attempts: 2 };
    await expect(migrate(url, folder, patience)).rejects.toThrow('0001_a could not lock its tables in 2 attempts');
    const migrating = migrate(url, folder, { ...patience, attempts: Infinity });
    await eventually(async () => expect(await sql('SELECT FROM pg_locks WHERE NOT granted')).not.toEqual([]));
    expect(await sql('SELECT FROM busy', url)).toEqual([]);
    await reader.end();
    expect(await migrating).toEqual(['0001_a']);
  });
});

describe('the ledger', () => {
  it('books each cause once and keeps a running balance, whatever arrives together', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.integer({ min: -9, max: 9 }).filter(Boolean), { maxLength: 16 }),
        async (amounts) => {
          const userId = await createUser(5);
          await Promise.all(amounts.map((n) => post(userId, n < 0 ? 'clawback' : 'purchase', n, `${userId}:${n}`)));
          let running = 0;
          for (const entry of await database.client.ledgerEntry.findMany({
            where: { userId },
            orderBy: { id: 'asc' },
          })) {
            expect(entry.balanceAfter).toBe((running += entry.amount));
          }
          expect(running).toBe([...new Set(amounts)].reduce((sum, n) => sum + n, 5));
          expect(await balanceOf(userId)).toBe(running);
        },
      ),
      { seed: 1, numRuns: 15, examples: [[[3, 3, 3, -9, -9]]] },
    ));

  it.each([
    'UPDATE ledger_entries SET amount = 1',
    'DELETE FROM ledger_entries',
    'TRUNCATE ledger_entries',
    'UPDATE credit_accounts SET balance = 1',
    'DELETE FROM audit_events',
  ])('is guarded by the database against: %s', async (statement) => {
    await createUser(5);
    await expect(sql(statement)).rejects.toThrow('refuses');
  });

  it('allows no overdraft and no fractions', async () => {
    const userId = await createUser(5);
    await expect(post(userId, 'job_debit', -6)).rejects.toThrow('no_overdraft');
    await expect(post(userId, 'grant', 0.5)).rejects.toThrow('whole numbers');
    expect(await balanceOf(userId)).toBe(5);
  });

  it('refuses a query that would escape its transaction', async () => {
    await expect(database.transaction(async () => database.client.user.count())).rejects.toThrow('open transaction');
  });
});

describe('a lease', () => {
  const policy = { TASK_MAX_ATTEMPTS: 1, TASK_RETRY_SECONDS: 1 };
  const ENDINGS = {
    complete: finish,
    cancel: (lease) => withAccountLock(database, lease.userId, (transaction) => cancelJob(transaction, lease.id)),
    fail: (lease) => failAttempt(database, lease, { code: 'x', message: 'x', retryable: true }, policy),
    expire: async () => (await expireLeases(database, policy)) > 0,
  };

  it.each([
    ['inference_crashed', false],
    ['too_long', true],
  ])("that fails with %s counts against its user's refunded compute: %s", async (code, counts) => {
    const userId = await createUser(1);
    const taskId = await createJob(userId);
    const lease = await claim();
    await database.client.taskAttempt.updateMany({ where: { taskId }, data: { startedAt: new Date(0) } });
    await failAttempt(database, lease, { code, message: 'x', retryable: false }, policy);
    expect([lease.id, (await platform.readRefundedToday(database.client, userId)) > 0]).toEqual([taskId, counts]);
  });

  it('is ended by exactly one of completion, cancellation, failure and expiry, and the money follows', async () => {
    const winners = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...Object.keys(ENDINGS)), { minLength: 2 }), async (endings) => {
        const userId = await createUser(1);
        const id = await createJob(userId);
        const lease = await claim();
        await database.client.task.update({ where: { id }, data: { leaseExpiresAt: new Date(0) } });
        const results = await Promise.all(endings.map((name) => ENDINGS[name](lease)));
        expect(results.filter(Boolean)).toHaveLength(1);

        const winner = endings[results.indexOf(true)];
        winners.add(winner);
        const job = await database.client.separationJob.findUnique({ where: { id } });
        expect(job.status).toBe({ complete: 'completed', cancel: 'cancelled' }[winner] ?? 'failed');
        expect(await balanceOf(userId)).toBe(winner === 'complete' ? 0 : 1);
      }),
      { seed: 1, numRuns: 40 },
    );
    expect(winners.size).toBeGreaterThan(2);
  });

  it('goes to one of many workers, and is worthless once a later attempt holds it', async () => {
    await createJob(await createUser(1));
    const [stale, ...others] = (await Promise.all(Array.from({ length: 8 }, claim))).filter(Boolean);
    expect(others).toEqual([]);
    await handBackTask(database, stale);
    const current = await claim();
    expect(await platform.renewLease(database, stale, 60)).toBe(false);
    expect(await platform.reportProgress(database, 'separation_jobs', stale, 50)).toBe(false);
    expect(await finish(stale)).toBe(false);
    expect(await finish(current)).toBe(true);
  });

  it('never discards the outputs of a completion that its worker did not hear of', async () => {
    const id = await createJob(await createUser(1));
    const lease = await claim();
    await finish(lease);
    await platform.discardUnpublishedOutputs(database, lease);
    expect(await sql(`SELECT FROM outbox WHERE topic = 'purge' AND payload::text LIKE '%${id}%'`)).toEqual([]);
  });
});

describe('the queue', () => {
  it("alternates between one user's backlog and everyone else", async () => {
    const [busy, second, third] = [await createUser(9), await createUser(9), await createUser(9)];
    const names = { [busy]: 'busy', [second]: 'second', [third]: 'third' };
    for (let count = 0; count < 4; count++) await createJob(busy);
    let lease = await claim();
    for (const userId of [second, second, third]) await createJob(userId);
    const order = [];
    for (; lease; lease = await claim()) {
      order.push(names[lease.userId]);
      await finish(lease);
    }
    expect(order).toEqual(['busy', 'busy', 'second', 'third', 'busy', 'second', 'busy']);
  });

  async function createUsers(plans) {
    const users = [];
    for (const plan of plans) {
      users.push(await createUser(99));
      await database.client.user.update({ where: { id: users.at(-1) }, data: { plan } });
    }
    return users;
  }

  async function serveAll() {
    const served = [];
    for (let lease; (lease = await claim()); await finish(lease)) served.push(lease);
    return served;
  }

  it('serves paid plans first, and a free one after every four', async () => {
    const [free, paid] = await createUsers(['free', 'paid']);
    for (const userId of [...Array(3).fill(free), ...Array(9).fill(paid)]) await createJob(userId);
    expect((await serveAll()).map(({ paid }) => (paid ? 'P' : 'f')).join('')).toBe('PPPPfPPPPfPf');
  });

  it('tells each waiting job the place in which it is then served', async () => {
    const users = await createUsers(['free', 'free', 'paid', 'paid']);
    const positionOf = platform.queuePositionLookup(database, 'separation');
    const steps = fc.array(fc.constantFrom(...users, users[2], 'serve'), { minLength: 8, maxLength: 14 });
    await fc.assert(
      fc.asyncProperty(steps, async (sequence) => {
        const waiting = new Set();
        for (const step of sequence) {
          const lease = step === 'serve' ? await claim() : void waiting.add(await createJob(step));
          if (lease && waiting.delete(lease.id)) await finish(lease);
        }
        const told = new Map(await Promise.all([...waiting].map(async (id) => [id, (await positionOf(id)).position])));
        expect((await serveAll()).map(({ id }) => told.get(id))).toEqual([...waiting].map((_, at) => at + 1));
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  it('puts a task off for outages without counting a failure, but not for ever', async () => {
    const id = await createJob(await createUser(1));
    const outage = { code: 'service_unavailable', message: 'Down' };
    let attempts = 0;
    for (let lease; (lease = await claim()); attempts++) {
      await platform.postponeTask(database, lease, outage, { TASK_MAX_ATTEMPTS: 1, TASK_RETRY_SECONDS: 0 });
    }
    expect(attempts).toBe(31);
    expect(await database.client.separationJob.findUnique({ where: { id } })).toMatchObject({ refunded: true });
  });

  it('sends again only as many messages as are missing', async () => {
    const userId = await createUser(9);
    for (let count = 0; count < 5; count++) await createJob(userId);
    expect(await platform.rewakeTasks(database, 'separation', 0, 60)).toBe(0);
    await sql(`UPDATE tasks SET woken_at = now() - interval '2 minutes'`);
    expect(await platform.rewakeTasks(database, 'separation', 5, 60)).toBe(0);
    expect(await platform.rewakeTasks(database, 'separation', 3, 60)).toBe(2);
  });

  it('keeps an outbox row whose delivery failed', async () => {
    const waiting = () => database.client.outbox.count({ where: { topic: 'wake' } });
    await createJob(await createUser(1));
    const before = await waiting();
    const relay = (deliver) => platform.relayOutbox(database, 'wake', 1000, deliver);
    await expect(relay(() => Promise.reject(new Error('down')))).rejects.toThrow('down');
    expect([await relay(async () => {}), await waiting()]).toEqual([0, before]);
    await sql('UPDATE outbox SET available_at = now() - make_interval(secs => 1)');
    expect([await relay(async () => {}), await waiting()]).toEqual([before, 0]);
  });
});
