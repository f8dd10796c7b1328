export type CsvValue = string | number | boolean | null | undefined;

/** Spreadsheets run a cell that starts with one of these, in either width, even after blanks. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{C}]*[=+\-@＝＋－＠])/u;
/** Where the list separator is a semicolon, Excel starts a new cell after one, whatever the quotes say. */
const FORMULA_AFTER_BREAK = /(?<=[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/gu;

function cellOf(value: CsvValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = (FORMULA.test(value) ? "'" : '') + value.replace(FORMULA_AFTER_BREAK, "'");
  return `"${text.replaceAll('"', '""')}"`;
}

/** RFC 4180, with the mark by which Excel knows UTF-8. Text that would run as a formula gets an apostrophe first. */
export function toCsv(rows: Record<string, CsvValue>[]): string {
  const columns = Object.keys(rows[0] ?? {});
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return `\ufeff${lines.map((cells) => `${cells.map(cellOf).join(',')}\r\n`).join('')}`;
}
