import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { withRetries } from '#client';
import { type CsvValue, toCsv } from '#domain';
import { Button, Dialog, ErrorNotice, formatCount, type ListPage, saveLink } from '#ui';

const PAGE_SIZE = 100;
const MAX_ROWS = 50_000;
/** Long enough for the browser to have begun saving. */
const KEEP_URL_MS = 60_000;

interface ExportProps<Item> {
  name: string;
  fetchPage: (cursor: string | undefined, limit: number) => Promise<ListPage<Item>>;
  toRow: (item: Item) => Record<string, CsvValue>;
}

/** Saves every page of a list, not only those on show. */
export function ExportButton<Item>({ name, fetchPage, toRow }: ExportProps<Item>): ReactNode {
  const { mutate, isPending, error, reset } = useMutation({
    async mutationFn() {
      const rows: Record<string, CsvValue>[] = [];
      let cursor: string | undefined;
      do {
        if (rows.length >= MAX_ROWS) throw new Error(`There are over ${formatCount(MAX_ROWS)} rows. Narrow the list.`);
        const page = await withRetries(() => fetchPage(cursor, PAGE_SIZE), { maxRetries: 2 });
        rows.push(...page.items.map(toRow));
        cursor = page.next_cursor ?? undefined;
      } while (cursor);
      if (rows.length === 0) throw new Error('The list is empty.');
      const url = URL.createObjectURL(new Blob([toCsv(rows)], { type: 'text/csv' }));
      saveLink(url, `stemhouse-${name}-${new Date().toISOString().slice(0, 10)}.csv`);
      setTimeout(() => URL.revokeObjectURL(url), KEEP_URL_MS);
    },
  });
  return (
    <>
      <Button icon={Download} busy={isPending} onClick={() => mutate()}>
        Export CSV
      </Button>
      {error && (
        <Dialog title="Nothing was exported" onClose={reset}>
          <ErrorNotice error={error} />
        </Dialog>
      )}
    </>
  );
}
