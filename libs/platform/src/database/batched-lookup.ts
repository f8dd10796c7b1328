import DataLoader from 'dataloader';

const MAX_BATCH_SIZE = 32;

/**
 * Joins the lookups that arrive in one turn of the event loop into one query, since a round trip costs more than a
 * row. Nothing is cached: every query starts after the requests it answers, so none sees older data than it would alone.
 */
export function batchedLookup<Row>(
  load: (keys: string[]) => Promise<Row[]>,
  keyOf: (row: Row) => string,
): (key: string) => Promise<Row | undefined> {
  const loader = new DataLoader<string, Row | undefined>(
    async (keys) => {
      const rows = new Map((await load([...keys])).map((row) => [keyOf(row), row]));
      return keys.map((key) => rows.get(key));
    },
    { cache: false, maxBatchSize: MAX_BATCH_SIZE, batchScheduleFn: (run) => setImmediate(run) },
  );
  return (key) => loader.load(key);
}
