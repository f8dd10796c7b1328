import { fileNameKey, withoutExtension } from '../file-names.ts';
import { CSV_SEPARATORS, type CsvRow, csvRows } from './csv.ts';
import { baseName, pileRole } from './pile.ts';
import { decodeText, unreadableText } from './text-files.ts';
import { type DetailName, detailsFromText, tidyText, type TrackDetails } from './track-details.ts';

export interface SheetRow {
  line: number;
  file: string | undefined;
  details: TrackDetails;
}

export interface DetailsSheet {
  rows: SheetRow[];
  warnings: string[];
}

type Column = DetailName | 'file';

/** Matched against a heading's letters alone, in lower case. */
const HEADINGS: Record<Column, RegExp> = {
  file: /^(file|filename|filepath|path|source|input)$/,
  disc: /^dis[ck](id|no|number|code)?$/,
  track: /^track(no|nr|number)?$/,
  artist: /^(artist|artistname|performer|singer)$/,
  title: /^(title|song|songtitle|songname|tracktitle|trackname)$/,
  genre: /^genre$/,
};
const MAX_ROWS_ABOVE_HEADINGS = 20;

function columnsOf({ cells }: CsvRow): (Column | undefined)[] {
  return cells.map((cell) => {
    const letters = cell.normalize('NFKC').toLowerCase().replace(/\P{L}/gu, '');
    return (Object.keys(HEADINGS) as Column[]).find((column) => HEADINGS[column].test(letters));
  });
}

function isHeadingRow(row: CsvRow): boolean {
  const columns = new Set(columnsOf(row).filter(Boolean));
  return columns.size > 1 && (columns.has('file') || (columns.has('disc') && columns.has('track')));
}

/** The separator is the one that yields headings. */
function findHeadings(text: string): { separator: string; headings: CsvRow } {
  for (const separator of CSV_SEPARATORS) {
    try {
      for (const row of csvRows(text, separator)) {
        if (isHeadingRow(row)) return { separator, headings: row };
        if (row.line > MAX_ROWS_ABOVE_HEADINGS) break;
      }
    } catch {
      // Under the wrong separator, quotes do not add up.
    }
  }
  throw unreadableText(
    'No row of headings was found. It needs `file` (or `disc` and `track`), and any of disc, track, artist, title, genre.',
  );
}

/** Reads track details from a CSV file as spreadsheets save it. */
export function readDetailsSheet(bytes: Uint8Array, codePage?: string): DetailsSheet {
  const { text, warnings } = decodeText(bytes, codePage);
  const { separator, headings } = findHeadings(text);
  const columns = columnsOf(headings);
  const twice = columns.find((column, at) => column && columns.indexOf(column) < at);
  if (twice) throw unreadableText(`Line ${headings.line} has two columns for ${twice}. Remove one.`);

  const body = [...csvRows(text, separator)].filter((row) => row.line > headings.line && !isHeadingRow(row));
  const rows = body.map(({ line, cells }) => {
    if (cells.slice(columns.length).some(Boolean)) {
      throw unreadableText(
        `Line ${line} has more cells than there are headings. Quote values that hold "${separator}".`,
      );
    }
    const values: Partial<Record<Column, string>> = {};
    // A spreadsheet keeps a value as text by writing ="007".
    for (const [at, column] of columns.entries())
      if (column) values[column] = cells[at]?.replace(/^="(.*)"$/, '$1') ?? '';
    const details = detailsFromText(values);
    if (details.track === undefined && !/^(|-|n\/?a|null|none)$/i.test(tidyText(values.track ?? ''))) {
      throw unreadableText(`Line ${line}: the track "${tidyText(values.track ?? '')}" is not a number from 0 to 9999.`);
    }
    return { line, file: values.file, details };
  });
  return { rows, warnings };
}

/** Folders and name, innermost first. The extension is left out, since a sheet may list either half of a pair. */
function pathKeys(path: string): string[] {
  const slashed = path.replaceAll('\\', '/');
  const names = (pileRole(slashed) ? withoutExtension(slashed) : slashed).split('/');
  return names.map((name) => fileNameKey(tidyText(name))).reverse();
}

/** How many names agree from the file outwards. A folder that differs counts against it, an equal extension for it. */
function closeness(file: string, path: string): number {
  const theirs = pathKeys(path);
  const ours = pathKeys(file);
  const differsAt = ours.findIndex((name, at) => name !== theirs[at]);
  return (
    (differsAt < 0 ? 4 * ours.length : 4 * differsAt - 2) +
    Number(fileNameKey(file).endsWith(fileNameKey(baseName(path))))
  );
}

/** Finds each track's row, by file name or else by disc and track, and names the rows that went unused. */
export function matchSheet(
  { rows }: DetailsSheet,
  tracks: { path: string; details: TrackDetails }[],
): { details: (TrackDetails | undefined)[]; warnings: string[] } {
  const placeKey = ({ disc, track }: TrackDetails): string | undefined =>
    disc === undefined || track === undefined ? undefined : `${fileNameKey(disc)}/${track}`;
  const byKey = Map.groupBy(rows, ({ file, details }) => (file ? pathKeys(file)[0] : placeKey(details)) ?? '/');
  const matches = tracks.map(({ path, details }) => {
    const named = byKey.get(pathKeys(path)[0] ?? '') ?? [];
    const closest = named.toSorted((one, other) => closeness(other.file ?? '', path) - closeness(one.file ?? '', path));
    return closest[0] ?? byKey.get(placeKey(details) ?? '')?.[0];
  });
  const used = new Set(matches);
  const unused = rows.filter((row) => !used.has(row)).map(({ line }) => line);
  const lines = `${unused.length > 1 ? 'lines' : 'line'} ${unused.slice(0, 5).join(', ')}${unused.length > 5 ? ` and ${unused.length - 5} more` : ''}`;
  return {
    details: matches.map((row) => row?.details),
    warnings: unused.length > 0 ? [`No track took ${lines}.`] : [],
  };
}
