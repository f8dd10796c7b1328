import { useMutation, useQueries } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import { ApiError, type JobConfig, type JobRequest, unwrap } from '#client';
import { api, refreshAll, stemhouse } from '#ui';
import type { Draft } from '../uploads/draft-store.ts';
import { useDraftStore } from '../uploads/use-drafts.ts';

interface Line {
  draft: Draft;
  request: JobRequest;
}

export interface Order {
  /** The files that can be separated with these options. */
  fileCount: number;
  /** Undefined until every file has its price. */
  credits: number | undefined;
  /** Files that cannot be separated with these options, and why. */
  refusals: { draft: Draft; error: Error }[];
  start: () => void;
  starting: boolean;
  /** The plan's limit on unfinished jobs is holding the next one back. */
  waitingForPlace: boolean;
  error: Error | null;
}

/** The same file with the same options is one job, however often a reload or a second tab asks for it. */
async function idempotencyKeyOf({ draft, request }: Line): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(JSON.stringify(request)));
  return `${draft.id}-${new BigUint64Array(digest)[0]?.toString(36) ?? ''}`;
}

/** Prices the uploaded drafts, and turns them into jobs. Without a `config` there is nothing to order yet. */
export function useOrder(drafts: Draft[], config: JobConfig | undefined): Order {
  const store = useDraftStore();
  const navigate = useNavigate();
  const [waitingForPlace, setWaitingForPlace] = useState(false);
  const leaving = useRef<AbortController>(undefined);
  useEffect(() => () => leaving.current?.abort(), []);

  const lines = drafts.flatMap((draft) =>
    draft.asset && config
      ? [{ draft, request: { asset_id: draft.asset.asset_id, config: { ...config, ...draft.selection } } }]
      : [],
  );
  const quotes = useQueries({
    queries: lines.map(({ request }) => ({
      queryKey: ['quote', request],
      queryFn: () => unwrap(api.POST('/v1/jobs/quote', { body: request })),
    })),
  });
  const accepted = lines.filter((_, index) => !quotes[index]?.error);
  const prices = quotes.filter(({ error }) => !error).map(({ data }) => data?.credits);

  const starting = useMutation({
    async mutationFn() {
      const { signal } = (leaving.current = new AbortController());
      for (const line of accepted) {
        signal.throwIfAborted();
        const job = await stemhouse.createJob(line.request, {
          idempotencyKey: await idempotencyKeyOf(line),
          signal,
          maxRetries: 3,
          onRetry: (error) => setWaitingForPlace(error instanceof ApiError && error.code === 'too_many_jobs'),
        });
        setWaitingForPlace(false);
        if (drafts.length === 1 && !signal.aborted) void navigate(`/jobs/${job.job_id}`);
        store.remove(line.draft.id);
        void refreshAll();
      }
    },
    onError: () => void refreshAll(),
  });

  return {
    fileCount: accepted.length,
    credits:
      prices.length > 0 && prices.every((price) => price !== undefined) ? prices.reduce((a, b) => a + b) : undefined,
    refusals: lines.flatMap(({ draft }, index) =>
      quotes[index]?.error ? [{ draft, error: quotes[index].error }] : [],
    ),
    start: () => starting.mutate(),
    starting: starting.isPending,
    waitingForPlace: waitingForPlace && starting.isPending,
    error: starting.error,
  };
}
