import type { ReactNode } from 'react';
import { formatDateTime } from '../format.ts';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  numeric?: boolean;
  /** Gets a line of its own on a phone. */
  wide?: boolean;
  /** For a column of buttons. */
  hideTitle?: boolean;
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  rowKey: (row: Row) => string | number;
}

export function Table<Row>({ label, columns, rows, rowKey }: TableProps<Row>): ReactNode {
  return (
    <div className="card flush">
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ title, numeric, hideTitle }) => (
              <th key={title} scope="col" className={numeric ? 'eyebrow number' : 'eyebrow'}>
                <span className={hideTitle ? 'visually-hidden' : undefined}>{title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={rowKey(row)}>
              {columns.map(({ title, cell, numeric, wide, hideTitle }) => (
                <td
                  key={title}
                  data-label={hideTitle ? undefined : title}
                  className={numeric || hideTitle ? 'number' : wide ? 'wide' : undefined}
                >
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Labelled values. Those that are null or undefined are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value !== null && value !== undefined)
        .map(([label, value]) => (
          <div key={label}>
            <dt className="eyebrow">{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Moment({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{formatDateTime(at)}</time>;
}
