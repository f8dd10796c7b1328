import { AsyncLocalStorage } from 'node:async_hooks';
import { hash } from 'node:crypto';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { Prisma, PrismaClient } from './generated/client.ts';

declare const insideTransaction: unique symbol;

/** Anything that can run a query. */
export type Queryable = Prisma.TransactionClient;

/** Only `Database.transaction` makes one, so a function that takes it cannot be handed the plain client. */
export type Transaction = Queryable & { readonly [insideTransaction]: true };

interface DatabaseOptions {
  DATABASE_URL: string;
  DATABASE_POOL_SIZE?: number;
}

/** The same values that Prisma would give. */
const MODEL_TYPES = new pg.TypeOverrides();
MODEL_TYPES.setTypeParser(pg.types.builtins.INT8, BigInt);
MODEL_TYPES.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text: string) => new Date(text));

/**
 * A model's columns under their field names, for `Database.read`. Unlike `*`, the list stays valid in a prepared
 * statement when a migration adds a column under a running replica.
 */
export function columnsOf(alias: string, fields: Record<string, string>): Prisma.Sql {
  const columnOf = (field: string): string => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Prisma.raw(
    Object.values(fields)
      .map((field) => `${alias}.${columnOf(field)} AS "${field}"`)
      .join(', '),
  );
}

export class Database {
  readonly #pool: pg.Pool;
  readonly #prisma: PrismaClient;
  readonly #currentTransaction = new AsyncLocalStorage<{ open: boolean }>();
  readonly #commitListeners = new Set<() => void>();

  constructor(options: DatabaseOptions) {
    this.#pool = new pg.Pool({
      connectionString: options.DATABASE_URL,
      max: options.DATABASE_POOL_SIZE,
      connectionTimeoutMillis: 10_000,
      idleTimeoutMillis: 60_000,
      keepAlive: true,
      // The adapter sends times without a zone.
      options: '-c timezone=UTC -c datestyle=ISO',
      statement_timeout: 30_000,
      query_timeout: 35_000,
      // A frozen process must not keep its row locks.
      idle_in_transaction_session_timeout: 15_000,
    });
    // An idle connection that breaks is dropped from the pool, and the next query opens another.
    this.#pool.on('error', () => undefined);
    this.#prisma = new PrismaClient({ adapter: new PrismaPg(this.#pool, { statementNameGenerator: nameStatement }) });
  }

  /** For the busiest reads. Prisma's handling of a wide row costs several times what the driver's does. */
  async read<Row>(strings: TemplateStringsArray, ...parameters: unknown[]): Promise<Row[]> {
    this.#assertNoTransaction();
    const { text, values } = Prisma.sql(strings, ...parameters);
    const { rows } = await this.#pool.query({ name: nameStatement({ sql: text }), text, values, types: MODEL_TYPES });
    return rows as Row[];
  }

  /** For single statements. Inside a transaction it throws: the query would escape the transaction unnoticed. */
  get client(): Queryable {
    this.#assertNoTransaction();
    return this.#prisma;
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const result = await this.#within({}, (client) => work(client as Transaction));
    for (const listener of this.#commitListeners) listener();
    return result;
  }

  /** For reads that must agree. Prisma reads a row and what it includes in separate statements, and a commit can fall between. */
  snapshot<Result>(work: (snapshot: Queryable) => Promise<Result>): Promise<Result> {
    return this.#within({ isolationLevel: 'RepeatableRead' }, work);
  }

  onCommit(listener: () => void): void {
    this.#commitListeners.add(listener);
  }

  async ping(): Promise<void> {
    await this.client.$queryRaw`SELECT 1`;
  }

  async close(): Promise<void> {
    await this.#prisma.$disconnect();
    await this.#pool.end();
  }

  async #within<Result>(
    options: { isolationLevel?: Prisma.TransactionIsolationLevel },
    work: (client: Queryable) => Promise<Result>,
  ): Promise<Result> {
    this.#assertNoTransaction();
    const state = { open: true };
    return this.#prisma
      .$transaction((client) => this.#currentTransaction.run(state, () => work(client)), {
        ...options,
        maxWait: 10_000,
        timeout: 30_000,
      })
      .finally(() => (state.open = false));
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
