import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { isFinished, type Schemas, unwrap } from '#client';
import {
  api,
  capitalise,
  type Column,
  describeConfig,
  Facts,
  formatClock,
  formatDateTime,
  formatSpan,
  LedgerTable,
  Loaded,
  Moment,
  Notice,
  Page,
  plural,
  POLL_MS,
  Section,
  StatusBadge,
  Table,
} from '#ui';
import { RefundJob } from '../money/money-actions.tsx';
import { UserLink } from '../users/user-link.tsx';
import { titleOf } from './jobs.page.tsx';

const ATTEMPT_COLUMNS: Column<Schemas['Attempt']>[] = [
  { title: 'Attempt', cell: ({ number, outcome }) => `${number}. ${capitalise(outcome ?? 'running')}` },
  { title: 'Worker', wide: true, cell: ({ worker_id }) => <code>{worker_id}</code> },
  { title: 'Started', cell: ({ started_at }) => <Moment at={started_at} /> },
  {
    title: 'Error',
    wide: true,
    cell: ({ error_code, error_detail }) => [error_code, error_detail].filter(Boolean).join(': ') || 'None',
  },
  {
    title: 'Compute',
    numeric: true,
    cell: ({ compute_seconds }) => (compute_seconds === null ? '–' : formatSpan(compute_seconds)),
  },
];

function JobDetails({ job }: { job: Schemas['AdminJobDetail'] }): ReactNode {
  return (
    <>
      {job.error && (
        <Notice tone="bad">
          <code>{job.error_code}</code> {job.error}
        </Notice>
      )}
      <div className="card">
        <Facts
          facts={{
            Status: <StatusBadge status={job.status} />,
            Progress: job.status === 'processing' ? `${job.progress}%` : null,

            Options: describeConfig(job),
            Length: formatClock(job.duration_seconds),
            Charge: plural(job.credits, 'credit') + (job.refunded ? ', refunded' : ''),
            Model: job.model && `${job.model} on ${job.provider ?? 'an unknown provider'}`,
            Created: formatDateTime(job.created_at),
            Finished: job.finished_at && formatDateTime(job.finished_at),
            File: job.deleted ? 'Deleted' : <Link to={`/library?search=${job.asset_id}`}>In the library</Link>,
            Repeats: job.retry_of && <Link to={`/jobs/${job.retry_of}`}>An earlier job</Link>,
            Request: job.request_id && <code>{job.request_id}</code>,
          }}
        />
      </div>
      <Section title="Attempts">
        {job.attempts.length === 0 ? (
          <p className="card soft">No worker has taken this job.</p>
        ) : (
          <Table label="Attempts" columns={ATTEMPT_COLUMNS} rows={job.attempts} rowKey={({ number }) => number} />
        )}
      </Section>
      <Section title="Ledger">
        <LedgerTable entries={job.ledger} />
      </Section>
    </>
  );
}

export function JobPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['job', id],
    queryFn: () => unwrap(api.GET('/v1/admin/jobs/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => state.data && !isFinished(state.data) && POLL_MS,
  });
  const job = query.data;
  return (
    <Page
      title={job ? titleOf(job) : 'Job'}
      back={{ to: '/jobs', label: 'Jobs' }}
      lead={
        <div className="row">
          {job && <UserLink user={job.user} />}
          <code>{id}</code>
        </div>
      }
      actions={job && !job.refunded && <RefundJob job={job} />}
    >
      <Loaded query={query}>{(loaded) => <JobDetails job={loaded} />}</Loaded>
    </Page>
  );
}
