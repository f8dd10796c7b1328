import { unreadableText } from './text-files.ts';

export const CSV_SEPARATORS = [',', ';', '\t', '|'] as const;

export interface CsvRow {
  /** Where the row starts, from 1. */
  line: number;
  cells: string[];
}

/** Spreadsheets run a cell that starts with one of these, in either width, even after blanks. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{C}]*[=+\-@＝＋－＠])/u;
/** Where the list separator is a semicolon, Excel starts a new cell after one, whatever the quotes say. */
const FORMULA_AFTER_BREAK = /(?<=[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/gu;

/** Puts an apostrophe before anything that a spreadsheet would run. */
export function defuseFormulas(text: string): string {
  return (FORMULA.test(text) ? "'" : '') + text.replace(FORMULA_AFTER_BREAK, "'");
}

export function csvLine(cells: string[], separator: string): string {
  return cells.map((cell) => (/[",;\t|\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(separator);
}

/** RFC 4180, and what people type: blanks around cells, and quotes that do not enclose a whole cell. */
export function* csvRows(text: string, separator: string): Generator<CsvRow> {
  const end = `(?=[${separator}\\r\\n]|$)`;
  const cellPattern = new RegExp(` *"([^"]*(?:""[^"]*)*)" *${end}|([^${separator}\\r\\n]*)`, 'y');
  let row: CsvRow = { line: 1, cells: [] };
  for (let line = 1, at = 0; at <= text.length; at++) {
    cellPattern.lastIndex = at;
    const [whole = '', quoted, bare = ''] = cellPattern.exec(text) ?? [];
    if (/^ *"[^"]*$/.test(bare)) throw unreadableText(`Line ${line} has a quote that is not closed.`);
    row.cells.push((quoted?.replaceAll('""', '"') ?? bare).trim());
    line += quoted?.match(/\r\n?|\n/g)?.length ?? 0;
    at += whole.length;
    if (text[at] === separator) continue;
    if (text.startsWith('\r\n', at)) at++;
    if (row.cells.some(Boolean)) yield row;
    row = { line: ++line, cells: [] };
  }
}
