// A database as its rows. Postgres's own files are large and belong to one platform, and its package has no pg_dump.
import { cp, mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { startPostgres } from '#local';
import { migrate } from '#platform';
import { PROJECT_ROOT } from '../../../infra/project-files.ts';

/** Each table's rows, as the JSON text that Postgres wrote, which keeps every number exact. */
export type Rows = Record<string, string>;

const MIGRATIONS = '_prisma_migrations';

async function withDatabase<Result>(
  dataFolder: string,
  work: (client: pg.Client, url: string) => Promise<Result>,
): Promise<Result> {
  const postgres = await startPostgres({ directory: join(dataFolder, 'postgres') });
  const client = new pg.Client(postgres.url);
  try {
    await client.connect();
    return await work(client, postgres.url);
  } finally {
    await client.end();
    await postgres.stop();
  }
}

async function columnsWhere(client: pg.Client, condition: string): Promise<{ table: string; column: string }[]> {
  const { rows } = await client.query<{ table: string; column: string }>(`
    SELECT quote_ident(table_name) AS table, quote_ident(column_name) AS column FROM information_schema.columns
    WHERE table_schema = 'public' AND ${condition} ORDER BY 1, 2`);
  return rows;
}

export async function readRows(client: pg.Client): Promise<Rows> {
  const tables: Rows = {};
  for (const { table } of await columnsWhere(client, 'ordinal_position = 1')) {
    const { rows } = await client.query<{ text: string | null }>(`SELECT json_agg(t)::text AS text FROM ${table} t`);
    tables[table] = rows[0]?.text ?? '[]';
  }
  return tables;
}

export const dumpDatabase = (dataFolder: string): Promise<Rows> => withDatabase(dataFolder, readRows);

/**
 * Builds the schema that the rows were written under, and no later one. Their times move on by `ageMs`, so that retention
 * does not come for them. The release's own checksums come with them, so an edited migration fails the next start.
 */
export function restoreDatabase(dataFolder: string, tables: Rows, ageMs: number): Promise<void> {
  return withDatabase(dataFolder, async (client, url) => {
    await using released = await mkdtempDisposable(join(tmpdir(), 'stemhouse-migrations-'));
    for (const { migration_name: name } of JSON.parse(tables[MIGRATIONS] ?? '[]') as { migration_name: string }[]) {
      await cp(join(PROJECT_ROOT, 'prisma/migrations', name), join(released.path, name), { recursive: true });
    }
    await migrate(url, released.path);

    // Turns off triggers and foreign keys: the rows have been through them once.
    await client.query('SET session_replication_role = replica');
    for (const [table, json] of Object.entries(tables)) {
      await client.query(`DELETE FROM ${table}`);
      await client.query(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`, [json]);
    }
    const times = await columnsWhere(client, "udt_name = 'timestamptz'");
    for (const [table, columns] of Map.groupBy(times, (time) => time.table)) {
      const moves = columns.map(({ column }) => `${column} = ${column} + $1::interval`);
      await client.query(`UPDATE ${table} SET ${moves.join()}`, [`${ageMs} milliseconds`]);
    }
    for (const { table, column } of await columnsWhere(client, "column_default LIKE 'nextval%'")) {
      await client.query(`SELECT setval(pg_get_serial_sequence($1, $2), max(${column})) FROM ${table}`, [
        table,
        column,
      ]);
    }
  });
}
