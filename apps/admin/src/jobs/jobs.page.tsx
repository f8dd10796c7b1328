import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import type { CsvValue } from '#domain';
import {
  api,
  Button,
  capitalise,
  type Column,
  Empty,
  formatClock,
  type ListPage,
  Moment,
  Page,
  Paged,
  SearchBox,
  Segmented,
  StatusBadge,
  Table,
  useQueryParameter,
} from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { UserLink } from '../users/user-link.tsx';

type Job = Schemas['AdminJob'];

const STATUSES = ['queued', 'processing', 'completed', 'failed', 'cancelled'] as const;
const STATUS_CHOICES = [{ value: '', label: 'All' }, ...STATUSES.map((value) => ({ value, label: capitalise(value) }))];

export const titleOf = ({ filename }: Pick<Job, 'filename'>): string => filename || 'Deleted file';

const COLUMNS: Column<Job>[] = [
  { title: 'File', cell: (job) => <Link to={`/jobs/${job.job_id}`}>{titleOf(job)}</Link> },
  { title: 'User', wide: true, cell: ({ user }) => <UserLink user={user} /> },
  { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
  { title: 'Created', cell: ({ created_at }) => <Moment at={created_at} /> },
  { title: 'Length', numeric: true, cell: ({ duration_seconds }) => formatClock(duration_seconds) },
  { title: 'Credits', numeric: true, cell: ({ credits, refunded }) => (refunded ? `${credits}, refunded` : credits) },
];

const toRow = (job: Job): Record<string, CsvValue> => ({
  job_id: job.job_id,
  filename: job.filename,
  user_id: job.user.id,
  email: job.user.email,
  status: job.status,
  error_code: job.error_code,
  stems: job.config.stems,
  quality: job.config.quality,
  format: job.config.format,
  model: job.model,
  duration_seconds: job.duration_seconds,
  credits: job.credits,
  refunded: job.refunded,
  attempts: job.attempt_count,
  created_at: job.created_at,
  started_at: job.started_at,
  finished_at: job.finished_at,
});

export function JobsPage(): ReactNode {
  const [search, setSearch] = useQueryParameter('search');
  const [statusText, setStatus] = useQueryParameter('status');
  const [errorCode, setErrorCode] = useQueryParameter('error_code');
  const filter = {
    search: search || undefined,
    status: STATUSES.find((status) => status === statusText),
    error_code: errorCode || undefined,
  };
  const fetchPage = (cursor: string | undefined, limit?: number): Promise<ListPage<Job>> =>
    unwrap(api.GET('/v1/admin/jobs', { params: { query: { ...filter, cursor, limit } } }));
  return (
    <Page title="Jobs" actions={<ExportButton name="jobs" fetchPage={fetchPage} toRow={toRow} />}>
      <div className="stack">
        <div className="row filters">
          <SearchBox label="Search by file, email or id" value={search} onSearch={setSearch} />
          {errorCode && (
            <Button icon={X} aria-label={`Stop filtering by ${errorCode}`} onClick={() => setErrorCode('')}>
              {errorCode}
            </Button>
          )}
          <Segmented
            legend="Status"
            hideLegend
            choices={STATUS_CHOICES}
            value={filter.status ?? ''}
            onChange={setStatus}
          />
        </div>
        <Paged
          queryKey={['jobs', filter]}
          fetchPage={fetchPage}
          empty={<Empty title="No jobs found">Nothing matches this search and status.</Empty>}
        >
          {(jobs) => <Table label="Jobs" columns={COLUMNS} rows={jobs} rowKey={({ job_id }) => job_id} />}
        </Paged>
      </div>
    </Page>
  );
}
