import { CSV_SEPARATORS, csvLine, csvRows, defuseFormulas } from './csv.ts';
import type { IndexKind } from './export-options.ts';
import { decodeText, encodeText, splitLines, unreadableText } from './text-files.ts';
import { tidyText } from './track-details.ts';

export const INDEX_FILE_NAMES: Record<IndexKind, string> = { csv: 'index.csv', list: 'list.txt', juke: 'juke.txt' };

export interface IndexEntry {
  /** With its padding. */
  index: string;
  title: string;
  artist: string;
}

/** An index file, and the habits that new lines must follow. */
export interface SongIndex {
  kind: IndexKind;
  bytes: Uint8Array;
  entries: IndexEntry[];
  encoding: string;
  separator: string;
  lineEnd: string;
  warnings: string[];
}

const SEPARATORS: Record<IndexKind, string> = { csv: ',', list: '|', juke: '#' };
/** By this Excel and Notepad know UTF-8. */
const BYTE_ORDER_MARK = '\ufeff';

/** A value as the index holds it: on one line, with nothing that would end its field or run as a formula. */
export function indexValue(kind: IndexKind, text: string, replacement: string): string {
  if (kind === 'csv') return defuseFormulas(tidyText(text));
  const separator = SEPARATORS[kind];
  return tidyText(text)
    .replaceAll(separator, () => (replacement === separator ? '_' : replacement))
    .trim();
}

/** A spreadsheet may quote every cell. Otherwise quotes are part of a title. */
function unquoted(cells: string[]): string[] {
  if (!/^\s*"\d+"\s*$/.test(cells[0] ?? '')) return cells;
  return cells.map((cell) => cell.replace(/^\s*"(.*)"\s*$/, '$1').replaceAll('""', '"'));
}

/** Reads an existing index. With no bytes it gives a new one. */
export function readSongIndex(kind: IndexKind, existing: Uint8Array = new Uint8Array(), codePage?: string): SongIndex {
  const heading = kind === 'csv' ? `${BYTE_ORDER_MARK}index,title,artist\r\n` : '';
  const bytes = existing.length > 0 ? existing : new TextEncoder().encode(heading);
  const { text, encoding, warnings } = decodeText(bytes, codePage);
  const lines = splitLines(text).filter((line) => line.trim());
  const found = CSV_SEPARATORS.find((candidate) => lines[0]?.includes(candidate));
  const separator = (kind === 'csv' && found) || SEPARATORS[kind];
  const rows =
    kind === 'csv'
      ? [...csvRows(text, separator)].map(({ cells }) => cells)
      : lines.map((line) => line.split(separator)).map(unquoted);
  const entries = rows
    .map(([index = '', title, artist = '']) => ({ index: index.trim(), title, artist }))
    .filter((entry): entry is IndexEntry => entry.title !== undefined && /^\d{1,12}$/.test(entry.index));
  const isHeading = (cells: string[]): boolean => cells.length >= 3 && !cells.some((cell) => /^\s*\d+\s*$/.test(cell));
  if (entries.length === 0 && (rows.length > 1 || !rows.every(isHeading))) {
    const layout = ['index', 'title', 'artist'].join(separator);
    throw unreadableText(`Its lines are not of the form ${layout}, so it cannot be continued.`);
  }
  return { kind, bytes, entries, encoding, separator, lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\r\n', warnings };
}

/** Keeps the existing bytes. Only if their code page cannot hold a new line does the whole file become UTF-8. */
export function appendToIndex(index: SongIndex, added: IndexEntry[], replacement: string): SongIndex {
  const { kind, separator, lineEnd } = index;
  const entries = added.map((entry) => ({
    index: entry.index,
    title: indexValue(kind, entry.title, replacement),
    artist: indexValue(kind, entry.artist, replacement),
  }));
  const lines = entries.map((entry) => {
    const cells = [entry.index, entry.title, entry.artist];
    return (kind === 'csv' ? csvLine(cells, separator) : cells.join(separator)) + lineEnd;
  });
  const { text } = decodeText(index.bytes, index.encoding);
  const addition = (/[^\r\n]/.test(text.slice(-1)) ? lineEnd : '') + lines.join('');
  const grown = { ...index, entries: [...index.entries, ...entries] };

  const tail = encodeText(addition, index.encoding);
  if (!tail) return { ...grown, encoding: 'utf-8', bytes: new TextEncoder().encode(BYTE_ORDER_MARK + text + addition) };
  // DOS programs stop reading at a Ctrl-Z.
  const kept = index.bytes.at(-1) === 0x1a && !index.encoding.startsWith('utf-16') ? -1 : index.bytes.length;
  const head = index.bytes.subarray(0, kept);
  const bytes = new Uint8Array(head.length + tail.length);
  bytes.set(head);
  bytes.set(tail, head.length);
  return { ...grown, bytes };
}
