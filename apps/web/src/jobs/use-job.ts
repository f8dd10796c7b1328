import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useEffect } from 'react';
import { isFinished, type Job, unwrap } from '#client';
import { api, queryClient, stemhouse } from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';

/** In case a proxy holds the event stream back. */
const FALLBACK_POLL_MS = 10_000;

/** A job that keeps itself up to date. */
export function useJob(id: string): UseQueryResult<Job> {
  const query = useQuery({
    queryKey: ['job', id],
    queryFn: () => unwrap(api.GET('/v1/jobs/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => state.data && !isFinished(state.data) && FALLBACK_POLL_MS,
  });
  const running = query.data !== undefined && !isFinished(query.data);
  useEffect(() => {
    if (!running) return;
    const watching = new AbortController();
    const onUpdate = (job: Job): void => {
      queryClient.setQueryData(['job', id], job);
      if (job.refunded) refreshBalance();
    };
    // If the stream fails for good, polling goes on and reports the cause.
    stemhouse.watchJob(id, { signal: watching.signal, onUpdate }).catch(() => undefined);
    return () => watching.abort();
  }, [id, running]);
  return query;
}
