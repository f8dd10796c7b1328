import { ChevronRight, Play } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { Link } from 'react-router';
import type { JobSummary } from '#client';
import { Badge, describeConfig, formatClock, formatDateTime, LogoMark, Progress, StatusBadge } from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';
import { describeRetention } from '../library/asset-text.ts';
import './jobs.css';

function JobState({ job }: { job: JobSummary }): ReactNode {
  if (job.status === 'processing') return <Progress label="Separating" fraction={job.progress / 100} />;
  if (job.status !== 'completed') return <StatusBadge status={job.status} />;
  if (job.expired || !job.expires_at) return <Badge>Expired</Badge>;
  return <span className="soft small">Kept {describeRetention(job.expires_at)}</span>;
}

/** As `versions`, the jobs are all of one file and are told apart by their options. */
export function JobList({ jobs, versions }: { jobs: JobSummary[]; versions?: boolean }): ReactNode {
  const refunds = jobs.filter(({ refunded }) => refunded).length;
  useEffect(() => {
    if (refunds > 0) refreshBalance();
  }, [refunds]);
  return (
    <ul className="card flush link-list">
      {jobs.map((job) => (
        <li key={job.job_id}>
          <Link to={`/jobs/${job.job_id}`}>
            <span className="tile">
              {job.status === 'completed' && !job.expired ? (
                <Play aria-hidden />
              ) : (
                <LogoMark moving={job.status === 'processing'} />
              )}
            </span>
            <span>
              <strong className="truncate">{versions ? describeConfig(job) : job.filename}</strong>
              <span className="soft small truncate">
                {versions
                  ? formatDateTime(job.created_at)
                  : `${formatClock(job.duration_seconds)} · ${describeConfig(job)}`}
              </span>
            </span>
            <div className="state">
              <JobState job={job} />
            </div>
            <ChevronRight aria-hidden />
          </Link>
        </li>
      ))}
    </ul>
  );
}
