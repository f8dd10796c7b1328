import { defuseFormulas } from './karaoke/csv.ts';

export type CsvValue = string | number | boolean | null | undefined;

function cellOf(value: CsvValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  return `"${defuseFormulas(value).replaceAll('"', '""')}"`;
}

/** RFC 4180, with the mark by which Excel knows UTF-8. Text that would run as a formula gets an apostrophe first. */
export function toCsv(rows: Record<string, CsvValue>[]): string {
  const columns = Object.keys(rows[0] ?? {});
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return `\ufeff${lines.map((cells) => `${cells.map(cellOf).join(',')}\r\n`).join('')}`;
}
