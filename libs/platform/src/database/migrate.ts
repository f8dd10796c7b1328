import { hash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pg from 'pg';

const MIGRATIONS_FOLDER = fileURLToPath(new URL('prisma/migrations', import.meta.resolve('#package.json')));

// Prisma's own lock number and table, so that `prisma migrate deploy` can take over at any point.
const PRISMA_LOCK = 72707369;
const BOOKKEEPING_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

/** `lock_not_available` and `deadlock_detected`. */
const LOCK_FAILURES = ['55P03', '40P01'];

/** While a migration waits for a table, every later query on that table waits behind it. So it waits briefly, and often. */
interface Patience {
  lockTimeoutMs: number;
  pauseMs: number;
  attempts: number;
}

const PATIENCE: Patience = { lockTimeoutMs: 2_000, pauseMs: 4_000, attempts: 30 };

interface AppliedMigration {
  migration_name: string;
  checksum: string;
  finished_at: Date | null;
}

/** Applies the pending migrations, each in one transaction, and returns their names. Safe to run concurrently. */
export async function migrate(
  databaseUrl: string,
  folder: string = MIGRATIONS_FOLDER,
  patience: Patience = PATIENCE,
): Promise<string[]> {
  const client = new pg.Client({ connectionString: databaseUrl });
  await client.connect();
  try {
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    await client.query(BOOKKEEPING_TABLE);
    const { rows } = await client.query<AppliedMigration>(
      'SELECT migration_name, checksum, finished_at FROM _prisma_migrations WHERE rolled_back_at IS NULL',
    );
    const applied: string[] = [];
    for (const name of await migrationNames(folder)) {
      const sql = await readFile(join(folder, name, 'migration.sql'), 'utf8');
      const earlier = rows.find((row) => row.migration_name === name);
      if (!earlier) {
        await applyPatiently(client, name, sql, patience);
        applied.push(name);
      } else if (!earlier.finished_at) {
        throw new Error(`Migration ${name} was left unfinished. Resolve it with \`prisma migrate resolve\`.`);
      } else if (earlier.checksum !== hash('sha256', sql)) {
        throw new Error(`Migration ${name} has changed since it was applied to this database.`);
      }
    }
    return applied;
  } finally {
    // Closing releases the lock and rolls back a migration that failed.
    await client.end();
  }
}

async function migrationNames(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : [])).sort();
}

async function applyPatiently(client: pg.Client, name: string, sql: string, patience: Patience): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await apply(client, name, sql, patience.lockTimeoutMs);
      return;
    } catch (error) {
      if (!(error instanceof pg.DatabaseError && LOCK_FAILURES.includes(error.code ?? ''))) throw error;
      await client.query('ROLLBACK');
      if (attempt === patience.attempts) {
        const advice = 'Look in pg_stat_activity for a long transaction, and migrate again when it has ended.';
        throw new Error(`Migration ${name} could not lock its tables in ${attempt} attempts. ${advice}`, {
          cause: error,
        });
      }
      await sleep(patience.pauseMs);
    }
  }
}

async function apply(client: pg.Client, name: string, sql: string, lockTimeoutMs: number): Promise<void> {
  await client.query('BEGIN');
  await client.query("SELECT set_config('lock_timeout', $1, true)", [`${lockTimeoutMs}ms`]);
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), hash('sha256', sql), name],
  );
  await client.query('COMMIT');
}
