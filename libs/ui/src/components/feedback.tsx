import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError, type Job, NetworkError } from '#client';
import { capitalise } from '../format.ts';
import { Button } from './button.tsx';
import { LogoMark } from './logo.tsx';

export type Tone = 'neutral' | 'good' | 'warn' | 'bad' | 'busy';

const ICONS = { neutral: Info, busy: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };
const STATUS_TONES: Record<Job['status'], Tone> = {
  queued: 'warn',
  processing: 'busy',
  completed: 'good',
  failed: 'bad',
  cancelled: 'neutral',
};

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function StatusBadge({ status }: { status: Job['status'] }): ReactNode {
  return <Badge tone={STATUS_TONES[status]}>{capitalise(status)}</Badge>;
}

interface NoticeProps {
  tone?: Tone;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = 'neutral', action, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div>{children}</div>
      {action}
    </div>
  );
}

export function describeError(error: unknown): string {
  if (error instanceof NetworkError) return 'Stemhouse could not be reached. Check your connection.';
  if (error instanceof ApiError && error.status >= 500 && error.requestId) {
    return `${error.message} (Reference ${error.requestId})`;
  }
  return error instanceof Error ? error.message : 'Something went wrong.';
}

/** Renders nothing while there is no error. */
export function ErrorNotice({ error, onRetry }: { error: unknown; onRetry?: () => unknown }): ReactNode {
  if (!error) return null;
  const mayPass = !(error instanceof ApiError) || error.status >= 429;
  return (
    <Notice tone="bad" action={onRetry && mayPass && <Button onClick={() => void onRetry()}>Try again</Button>}>
      {describeError(error)}
    </Notice>
  );
}

export function Empty({ title, action, children }: Omit<NoticeProps, 'tone'> & { title: string }): ReactNode {
  return (
    <div className="card empty">
      <LogoMark />
      <h2>{title}</h2>
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Skeleton({ rows = 3 }: { rows?: number | undefined }): ReactNode {
  return (
    <div className="skeleton" role="status" aria-label="Loading">
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} />
      ))}
    </div>
  );
}

interface LoadedProps<Data> {
  query: Pick<UseQueryResult<Data>, 'data' | 'error'> & { refetch: () => unknown };
  rows?: number;
  children: (data: Data) => ReactNode;
}

/** A query's loading, error and loaded states. What was loaded stays on show if refreshing it fails. */
export function Loaded<Data>({ query, rows, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorNotice error={query.error} onRetry={query.refetch} /> : <Skeleton rows={rows} />;
}

export function Progress({ label, fraction }: { label: string; fraction: number }): ReactNode {
  const percent = Math.floor(fraction * 100);
  return (
    <div className="progress" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <div style={{ clipPath: `inset(0 ${100 - percent}% 0 0 round 3px)` }} />
    </div>
  );
}
