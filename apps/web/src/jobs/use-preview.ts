import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Job } from '#client';
import { fetchPreview, type PreviewSoFar } from './fetch-preview.ts';

const POLL_MS = 1_000;
/** While the first sound is awaited, or the last of it. */
const EAGER_POLL_MS = 400;

/** What can be played of a job, kept up to date until that is all of it. */
export function usePreview({ job_id, status }: Job): UseQueryResult<PreviewSoFar> {
  return useQuery({
    queryKey: ['preview', job_id],
    queryFn: () => fetchPreview(job_id),
    // The player renews the links itself, so only a job that moves is a reason to ask again.
    staleTime: 'static',
    refetchInterval({ state: { data } }) {
      if (!data || data.complete || status === 'queued') return false;
      return data.ready_seconds === 0 || status === 'completed' ? EAGER_POLL_MS : POLL_MS;
    },
    // People listen with the tab hidden.
    refetchIntervalInBackground: true,
  });
}
