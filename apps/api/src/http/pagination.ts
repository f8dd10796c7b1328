import { z } from 'zod';

export interface Page<Item> {
  items: Item[];
  next_cursor: string | null;
}

export interface PageQuery<Id = string> {
  limit: number;
  cursor?: Id | undefined;
}

/** Ids are UUIDv7, which sort by time, so the last id seen is the cursor. */
export const pageQuerySchema = z.object({
  limit: z.coerce.number().int().min(1).max(100).default(20),
  cursor: z.guid({ error: 'Not a cursor of this list' }).optional().describe('`next_cursor` of the page before.'),
});

export function pageSchema<Item extends z.ZodType>(item: Item): z.ZodType<Page<z.output<Item>>> {
  return z.object({ items: z.array(item), next_cursor: z.string().nullable().describe('Null on the last page.') });
}

/** Prisma arguments for a page, newest first. One row too many is read, to learn whether another page follows. */
export function newestFirst<Where extends object, Id>(
  { limit, cursor }: PageQuery<Id>,
  where: Where,
): { where: Where & { id?: { lt: Id } }; orderBy: { id: 'desc' }; take: number } {
  return {
    where: cursor === undefined ? where : { ...where, id: { lt: cursor } },
    orderBy: { id: 'desc' },
    take: limit + 1,
  };
}

export function toPage<Row extends { id: string | bigint }, Item>(
  rows: Row[],
  { limit }: { limit: number },
  present: (row: Row) => Item,
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(present), next_cursor: last ? String(last.id) : null };
}
