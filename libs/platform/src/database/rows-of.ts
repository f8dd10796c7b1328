import { Prisma } from './generated/client.ts';
import { storableText } from './storable-text.ts';

/**
 * Rows for a FROM clause, as the table `given`. `columns` maps the fields that are wanted to their SQL types. They
 * travel as one JSON value, so a statement has one text and one plan for any number of rows.
 */
export function rowsOf<Row extends object>(rows: Row[], columns: { [Field in keyof Row]?: string }): Prisma.Sql {
  const fields = Object.keys(columns) as (keyof Row & string)[];
  const wanted = rows.map((row) => Object.fromEntries(fields.map((field) => [field, row[field]])));
  let json = JSON.stringify(wanted);
  // Looking at every string is several times slower, and hardly ever needed.
  if (/\\u(?:0000|d[89a-f])/.test(json)) {
    json = JSON.stringify(wanted, (_key, value: unknown) => (typeof value === 'string' ? storableText(value) : value));
  }
  const definitions = fields.map((field) => `"${field}" ${String(columns[field])}`).join(', ');
  return Prisma.sql`jsonb_to_recordset(${json}::jsonb) AS given (${Prisma.raw(definitions)})`;
}
