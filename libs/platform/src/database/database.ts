import { AsyncLocalStorage } from 'node:async_hooks';
import { hash } from 'node:crypto';
import { PrismaPg } from '@prisma/adapter-pg';
import { type Prisma, PrismaClient } from './generated/client.ts';

declare const insideTransaction: unique symbol;

/** Anything that can run a query. */
export type Queryable = Prisma.TransactionClient;

/** Only `Database.transaction` makes one, so a function that takes it cannot be handed the plain client. */
export type Transaction = Queryable & { readonly [insideTransaction]: true };

interface DatabaseOptions {
  DATABASE_URL: string;
  DATABASE_POOL_SIZE?: number;
}

export class Database {
  readonly #prisma: PrismaClient;
  readonly #currentTransaction = new AsyncLocalStorage<{ open: boolean }>();
  readonly #commitListeners = new Set<() => void>();

  constructor(options: DatabaseOptions) {
    const pool = {
      connectionString: options.DATABASE_URL,
      max: options.DATABASE_POOL_SIZE,
      connectionTimeoutMillis: 10_000,
      idleTimeoutMillis: 60_000,
      keepAlive: true,
      // The adapter sends times without a zone.
      options: '-c timezone=UTC',
      statement_timeout: 30_000,
      query_timeout: 35_000,
      // A frozen process must not keep its row locks.
      idle_in_transaction_session_timeout: 15_000,
    };
    this.#prisma = new PrismaClient({ adapter: new PrismaPg(pool, { statementNameGenerator: nameStatement }) });
  }

  /** For single statements. Inside a transaction it throws: the query would escape the transaction unnoticed. */
  get client(): Queryable {
    this.#assertNoTransaction();
    return this.#prisma;
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    this.#assertNoTransaction();
    const state = { open: true };
    const result = await this.#prisma
      .$transaction((client) => this.#currentTransaction.run(state, () => work(client as Transaction)), {
        maxWait: 10_000,
        timeout: 30_000,
      })
      .finally(() => (state.open = false));
    for (const listener of this.#commitListeners) listener();
    return result;
  }

  onCommit(listener: () => void): void {
    this.#commitListeners.add(listener);
  }

  async ping(): Promise<void> {
    await this.client.$queryRaw`SELECT 1`;
  }

  close(): Promise<void> {
    return this.#prisma.$disconnect();
  }

  #assertNoTransaction(): void {
    if (this.#currentTransaction.getStore()?.open) throw new Error('Use the open transaction for this query.');
  }
}

const MAX_PREPARED_STATEMENTS = 500;
const statementNames = new Map<string, string>();

/** A named statement is parsed once for each connection. The empty name opts out, which bounds Postgres's memory. */
function nameStatement({ sql }: { sql: string }): string {
  let name = statementNames.get(sql);
  if (name === undefined && statementNames.size < MAX_PREPARED_STATEMENTS) {
    name = hash('sha1', sql, 'base64url');
    statementNames.set(sql, name);
  }
  return name ?? '';
}
