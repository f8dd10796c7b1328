import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { ErrorNotice, Loaded } from './feedback.tsx';

export interface ListPage<Item> {
  items: Item[];
  next_cursor: string | null;
}

interface PagedProps<Item> {
  queryKey: unknown[];
  fetchPage: (cursor: string | undefined) => Promise<ListPage<Item>>;
  /** The list refreshes itself while this holds for any item. */
  isChanging?: (item: Item) => boolean;
  empty: ReactNode;
  children: (items: Item[]) => ReactNode;
}

export const POLL_MS = 2_000;

/** One of the API's lists, in all its states, with a button for the next page. */
export function Paged<Item>({ queryKey, fetchPage, isChanging, empty, children }: PagedProps<Item>): ReactNode {
  const query = useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam }) => fetchPage(pageParam),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.next_cursor,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) =>
      isChanging && state.data?.pages.some(({ items }) => items.some(isChanging)) && POLL_MS,
  });
  return (
    <Loaded query={query}>
      {({ pages }) => {
        const items = pages.flatMap((page) => page.items);
        if (items.length === 0) return empty;
        return (
          <div className="stack">
            {children(items)}
            {query.isFetchNextPageError && <ErrorNotice error={query.error} />}
            {query.hasNextPage && (
              <Button className="load-more" busy={query.isFetchingNextPage} onClick={() => void query.fetchNextPage()}>
                Show more
              </Button>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}
