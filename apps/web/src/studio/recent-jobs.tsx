import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { isFinished, unwrap } from '#client';
import { api, ErrorNotice, POLL_MS, Section } from '#ui';
import { JobList } from '../jobs/job-list.tsx';

const FINISHED_SHOWN = 5;

export function RecentJobs(): ReactNode {
  // One request for all, because a stream for each would use up the browser's six connections.
  const { data, error, refetch } = useQuery({
    queryKey: ['jobs', 'recent'],
    queryFn: () => unwrap(api.GET('/v1/jobs', { params: { query: { limit: 20 } } })),
    refetchInterval: ({ state }) => state.data?.items.every(isFinished) === false && POLL_MS,
  });
  if (!data) return <ErrorNotice error={error} onRetry={refetch} />;
  const jobs = data.items.filter((job, index) => index < FINISHED_SHOWN || !isFinished(job));
  if (jobs.length === 0) return null;
  return (
    <Section title="Recent" actions={<Link to="/library">Whole library</Link>}>
      <JobList jobs={jobs} />
    </Section>
  );
}
