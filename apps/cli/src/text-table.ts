import { printable } from './progress-bar.ts';

/** Lines up rows of text. The columns in `rightAligned` are for numbers. */
export function textTable(rows: string[][], rightAligned: (column: number) => boolean): string {
  const cells = rows.map((row) => row.map(printable));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    rightAligned(column) ? cell.padStart(widthOf(column)) : cell.padEnd(widthOf(column));
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
