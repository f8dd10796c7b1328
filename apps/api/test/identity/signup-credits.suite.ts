import { randomBytes, randomUUID } from 'node:crypto';
import { cp, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Database, ensureUser, migrate } from '#platform';
import { authorize, signIn } from '#testing/sign-in';
import { repositoryRoot } from '#testing/test-data';
import { api, deployment, newEmail, rotated, times } from './replicas.ts';

const newName = () => `n${randomBytes(6).toString('hex')}`;

async function standingOf(visitor) {
  const { user } = await signIn(api, visitor);
  return [await user.balance(), (await user.get('/v1/me')).body.signup_credits_withheld];
}

/** Signs in without the provider, and returns the balance. */
function arrive(identity, { database = deployment.database, credits = 8 } = {}) {
  return database.transaction(async (transaction) => {
    const full = { issuer: 'test', subject: randomUUID(), emailVerified: true, ...identity };
    const { id: userId } = await ensureUser(transaction, full, credits);
    return (await transaction.creditAccount.findUniqueOrThrow({ where: { userId } })).balance;
  });
}

export function describeSignupCredits() {
  describe('sign-up credits', () => {
    it('wait until the address is verified, and then come once', async () => {
      const email = newEmail();
      expect(await standingOf({ email, unverified: 'on' })).toEqual([0, 'email_unverified']);
      expect(await standingOf(email)).toEqual([8, null]);
      expect(await standingOf({ email, unverified: 'on' })).toEqual([8, null]);
      expect(await standingOf(email)).toEqual([8, null]);
    });

    it('go to one of many variants that sign up at once, and to none after it is deleted', async () => {
      const name = newName();
      const grants = await times(6, (index) => authorize(api, `${name}+${index}@stemhouse.test`));
      const logins = await times(6, (index) => [api, rotated][index % 2].post('/v1/auth/oauth/login', grants[index]));
      const users = logins.map(({ body }) => rotated.with({ token: body.access_token }));
      expect((await times(6, (index) => users[index].balance())).sort()).toEqual([0, 0, 0, 0, 0, 8]);
      await times(6, (index) => users[index].delete('/v1/me'));
      expect(await standingOf(`${name}@stemhouse.test`)).toEqual([0, 'mailbox_used']);
    });

    it.each([
      ['#@a.test', '#@a.test', 0],
      ['#x@a.test', '#X@A.Test', 0],
      ['#+one@a.test', '#+two+three@a.test', 0],
      ['#@a.test', '"#+@"@a.test.', 0],
      ['#ab@gmail.com', '#.a.b+c.d@GoogleMail.com', 0],
      ['#ab@a.test', '#a.b@a.test', 8],
      ['#@a.test', '#-2@a.test', 8],
      ['#@a.test', '#@b.test', 8],
      ['+#1@a.test', '+#2@a.test', 8],
      ['#1', '#2', 8],
    ])('after %s, give %s %i', async (first, second, credits) => {
      const name = newName();
      expect(await arrive({ email: first.replace('#', name) })).toBe(8);
      expect(await arrive({ email: second.replace('#', name) })).toBe(credits);
    });

    it("are not used up by someone who only claims the address, nor earned again by changing one's own", async () => {
      const [email, subject] = [newEmail(), randomUUID()];
      expect(await arrive({ email, emailVerified: false })).toBe(0);
      expect(await arrive({ email: null })).toBe(0);
      expect(await arrive({ email, subject })).toBe(8);
      expect(await arrive({ email: newEmail(), subject })).toBe(8);
    });

    it('are not owed to a user who joined while there were none', async () => {
      const identity = { email: newEmail(), subject: randomUUID() };
      expect([await arrive(identity, { credits: 0 }), await arrive(identity)]).toEqual([0, 0]);
    });

    it('count as given to the users and mailboxes of a database from before this rule', async () => {
      const [migrations, older] = [join(repositoryRoot, 'prisma/migrations'), deployment.path('migrations')];
      for (const name of (await readdir(migrations)).filter((name) => name < '0012')) {
        await cp(join(migrations, name), join(older, name), { recursive: true });
      }
      await deployment.database.client.$executeRaw`CREATE DATABASE upgraded`;
      const url = Object.assign(new URL(deployment.infrastructure.postgres.url), { pathname: '/upgraded' }).href;
      await migrate(url, older);
      const database = new Database({ DATABASE_URL: url });
      try {
        await database.client.$executeRaw`
          INSERT INTO users (id, issuer, subject, email, email_verified) VALUES
            (gen_random_uuid(), 'test', 'ann', 'Ann+1@a.test', true), (gen_random_uuid(), 'test', 'twin', 'ann+2@a.test', true),
            (gen_random_uuid(), 'test', 'bob', 'bob@a.test', false), (gen_random_uuid(), 'test', 'fake', 'cy@a.test', false)`;
        await database.client.$executeRaw`INSERT INTO credit_accounts (user_id) SELECT id FROM users`;
        await database.client.$executeRaw`
          INSERT INTO ledger_entries (user_id, kind, amount, balance_after, cause, description)
          SELECT id, 'signup', 8, 8, 'user:' || id || ':signup', '' FROM users`;
        await migrate(url);
        const balances = [];
        for (const identity of [
          { email: 'ann@a.test' },
          { email: 'ann+2@a.test', subject: 'twin' },
          { email: 'bob@a.test', subject: 'bob' },
          { email: 'bob+2@a.test' },
          { email: 'cy@a.test' },
        ]) {
          balances.push(await arrive(identity, { database }));
        }
        expect(balances).toEqual([0, 8, 8, 0, 8]);
      } finally {
        await database.close();
      }
    });
  });
}
