import type { Database } from '#platform';

/** The tables that hold this text anywhere, in any case, or as bytes. */
export async function tablesHolding({ client }: Database, text: string): Promise<string[]> {
  const rows = await client.$queryRaw<{ name: string }[]>`
    SELECT tablename::text AS name
    FROM pg_tables, lower(query_to_xml(format('SELECT t::text FROM %I t', tablename), false, false, '')::text) AS content
    WHERE schemaname = 'public'
      AND (strpos(content, lower(${text})) > 0 OR strpos(content, ${Buffer.from(text).toString('hex')}) > 0)
    ORDER BY 1`;
  return rows.map(({ name }) => name);
}
