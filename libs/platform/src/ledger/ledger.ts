import type { Database, Transaction } from '../database/database.ts';
import { type LedgerKind, Prisma } from '../database/generated/client.ts';
import { rowsOf } from '../database/rows-of.ts';

export interface LedgerPosting {
  userId: string;
  kind: LedgerKind;
  /** Whole credits: positive to give, negative to take. */
  amount: number;
  /** Names the event, such as `job:<id>:refund`. A cause is booked once, ever. */
  cause: string;
  description: string;
  jobId?: string;
}

/**
 * Runs `work` in a transaction that holds the user's account row. Every change to a user's money, jobs or media takes
 * this lock first, so checks such as "enough credits" stay true until commit, and lock order is the same everywhere.
 */
export function withAccountLock<Result>(
  database: Database,
  userId: string,
  work: (transaction: Transaction, balance: number) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (transaction) => work(transaction, await lockAccount(transaction, userId)));
}

/** Takes that lock and returns the balance. */
export async function lockAccount(transaction: Transaction, userId: string): Promise<number> {
  const [account] = await transaction.$queryRaw<{ balance: number }[]>`
    SELECT balance FROM credit_accounts WHERE user_id = ${userId}::uuid FOR NO KEY UPDATE`;
  if (!account) throw new Error(`User ${userId} has no credit account.`);
  return account.balance;
}

/** Takes that lock on those accounts that nobody holds, so it never waits. Returns their balances by user. */
export async function lockIdleAccounts(transaction: Transaction, userIds: string[]): Promise<Map<string, number>> {
  const accounts = await transaction.$queryRaw<{ userId: string; balance: number }[]>`
    SELECT user_id AS "userId", balance FROM credit_accounts WHERE user_id = ANY(${userIds}::uuid[])
    FOR NO KEY UPDATE SKIP LOCKED`;
  return new Map(accounts.map(({ userId, balance }) => [userId, balance]));
}

/** Books an entry; a trigger moves the balance with it. Returns false, and changes nothing, for a cause seen before. */
export async function postLedgerEntry(transaction: Transaction, posting: LedgerPosting): Promise<boolean> {
  return (await transaction.$executeRaw(ledgerInsert([posting]))) === 1;
}

/** At most one posting for each user. */
export function ledgerInsert(postings: LedgerPosting[]): Prisma.Sql {
  for (const { amount } of postings) {
    if (!Number.isSafeInteger(amount)) throw new TypeError(`Credits are whole numbers, not ${amount}.`);
  }
  const columns = {
    userId: 'uuid',
    kind: 'ledger_kind',
    amount: 'int',
    cause: 'text',
    description: 'text',
    jobId: 'uuid',
  };
  // The id is drawn only once the account is locked, so entries sort in the order in which they moved the balance.
  // `max` gives a row even for an unknown account, which then fails loudly and is not mistaken for a repeated cause.
  return Prisma.sql`
    INSERT INTO ledger_entries (user_id, kind, amount, balance_after, cause, description, job_id)
    SELECT "userId", kind, amount, balance + amount, cause, description, "jobId"
    FROM ${rowsOf(postings, columns)}, LATERAL (
      SELECT max(balance) AS balance
      FROM (SELECT balance FROM credit_accounts WHERE user_id = "userId" FOR NO KEY UPDATE) AS locked
    ) AS account
    ON CONFLICT (cause) DO NOTHING`;
}
