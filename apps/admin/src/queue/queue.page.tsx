import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import {
  api,
  Badge,
  capitalise,
  type Column,
  Empty,
  ErrorNotice,
  Facts,
  formatCount,
  formatSpan,
  Loaded,
  Moment,
  Notice,
  Page,
  plural,
  POLL_MS,
  Section,
  Table,
} from '#ui';
import { DeadLetters } from './dead-letters.tsx';

type Overview = Schemas['QueueOverview'];
type Worker = Overview['workers'][number];

function Tasks({ running }: Pick<Worker, 'running'>): ReactNode {
  if (running.length === 0) return <Badge>Idle</Badge>;
  return running.map(({ id, kind }) => (
    <div key={id}>{kind === 'separation' ? <Link to={`/jobs/${id}`}>Separation</Link> : capitalise(kind)}</div>
  ));
}

const WORKER_COLUMNS: Column<Worker>[] = [
  { title: 'Worker', cell: ({ id }) => <code>{id}</code> },
  { title: 'Queues', cell: ({ queues }) => queues.join(', ') },
  { title: 'Models', cell: ({ provider, models }) => (provider ? `${models.join(', ')} on ${provider}` : 'None') },
  { title: 'Doing', cell: ({ running }) => <Tasks running={running} /> },
  { title: 'Up since', cell: ({ started_at }) => <Moment at={started_at} /> },
];

function QueueCard({ queue: { name, postgres, sqs } }: { queue: Overview['queues'][number] }): ReactNode {
  const figure = (text: string): ReactNode => <span className="figure">{text}</span>;
  return (
    <section className="card stack queue" aria-label={`The ${name} queue`}>
      <h2>{capitalise(name)}</h2>
      <Facts
        facts={{
          Waiting: figure(formatCount(postgres.waiting)),
          Running: figure(formatCount(postgres.running)),
          'Longest wait': figure(postgres.waiting > 0 ? formatSpan(postgres.oldest_wait_seconds) : '–'),
        }}
      />
      {sqs ? (
        <>
          <p className="soft small">
            In SQS: about {formatCount(sqs.visible)} visible, {formatCount(sqs.in_flight)} in flight and{' '}
            {plural(sqs.dead_letters, 'dead letter')}.
          </p>
          <DeadLetters queue={name} count={sqs.dead_letters} />
        </>
      ) : (
        <Notice tone="bad">SQS is not answering. Waiting jobs are safe in Postgres.</Notice>
      )}
    </section>
  );
}

export function QueuePage(): ReactNode {
  const query = useQuery({
    queryKey: ['queue'],
    queryFn: () => unwrap(api.GET('/v1/admin/queue')),
    refetchInterval: POLL_MS,
  });
  const live = query.data && <Badge tone={query.error ? 'bad' : 'good'}>{query.error ? 'Out of date' : 'Live'}</Badge>;
  return (
    <Page
      title="Queue"
      lead={query.data && `${plural(query.data.outbox_due, 'item')} due in the outbox.`}
      actions={live}
    >
      {query.data && <ErrorNotice error={query.error} />}
      <Loaded query={query}>
        {({ queues, workers }) => (
          <>
            <div className="panels">
              {queues.map((queue) => (
                <QueueCard key={queue.name} queue={queue} />
              ))}
            </div>
            <Section title="Workers">
              {workers.length === 0 ? (
                <Empty title="No worker is running">
                  That is normal while nothing waits. Otherwise, look at the workers’ logs and scaling.
                </Empty>
              ) : (
                <Table label="Workers" columns={WORKER_COLUMNS} rows={workers} rowKey={({ id }) => id} />
              )}
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
