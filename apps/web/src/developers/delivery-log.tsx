import { useMutation, useQuery } from '@tanstack/react-query';
import { RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import {
  api,
  Badge,
  Button,
  type Choice,
  type Column,
  Dialog,
  Empty,
  ErrorNotice,
  Facts,
  formatCount,
  Loaded,
  Moment,
  Paged,
  POLL_MS,
  refreshAll,
  Section,
  Segmented,
  Table,
} from '#ui';

type Delivery = Schemas['WebhookDelivery'];
type Filter = Delivery['status'] | 'all';

const FILTERS: Choice<Filter>[] = [
  { value: 'all', label: 'All' },
  { value: 'pending', label: 'Pending' },
  { value: 'failed', label: 'Failed' },
];

const isPending = ({ status }: Delivery): boolean => status === 'pending';

function Outcome({ delivery: { status, attempts } }: { delivery: Delivery }): ReactNode {
  if (status === 'succeeded') return <Badge tone="good">Delivered</Badge>;
  if (status === 'failed') return <Badge tone="bad">Failed</Badge>;
  return attempts[0]?.error ? <Badge tone="warn">Retrying</Badge> : <Badge tone="busy">Sending</Badge>;
}

function Attempt({ attempt }: { attempt: Schemas['WebhookAttempt'] }): ReactNode {
  const { started_at, duration_ms, response_status, response_body, error } = attempt;
  return (
    <li className="stack tight">
      <div className="row spread">
        <span className="row">
          <Badge tone={error ? 'bad' : 'good'}>{response_status ?? 'No answer'}</Badge>
          {error ?? 'Accepted.'}
        </span>
        <span className="soft small">
          <Moment at={started_at} /> · {formatCount(duration_ms)} ms
        </span>
      </div>
      {response_body && <pre>{response_body}</pre>}
    </li>
  );
}

function DeliveryDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const params = { path: { id } };
  const query = useQuery({
    queryKey: ['webhook-delivery', id],
    queryFn: () => unwrap(api.GET('/v1/webhooks/deliveries/{id}', { params })),
    refetchInterval: ({ state }) => state.data !== undefined && isPending(state.data) && POLL_MS,
  });
  const redeliver = useMutation({
    mutationFn: () => unwrap(api.POST('/v1/webhooks/deliveries/{id}/redeliver', { params })),
    onSuccess: refreshAll,
  });
  return (
    <Dialog title="Delivery" wide onClose={onClose}>
      <Loaded query={query}>
        {(delivery) => (
          <>
            <pre>POST {delivery.url}</pre>
            <Facts
              facts={{
                Status: <Outcome delivery={delivery} />,
                Event: <code>{delivery.event}</code>,
                'Event id': <code>{delivery.event_id}</code>,
                Job: delivery.job_id && <Link to={`/jobs/${delivery.job_id}`}>Open the job</Link>,
                'Next attempt': delivery.next_attempt_at && <Moment at={delivery.next_attempt_at} />,
              }}
            />
            <ol className="stack attempts" aria-label="Attempts, newest first">
              {delivery.attempts.map((attempt) => (
                <Attempt key={attempt.started_at} attempt={attempt} />
              ))}
            </ol>
          </>
        )}
      </Loaded>
      <ErrorNotice error={redeliver.error} />
      <footer className="row">
        <Button variant="primary" icon={RotateCw} busy={redeliver.isPending} onClick={() => redeliver.mutate()}>
          Send again
        </Button>
      </footer>
    </Dialog>
  );
}

export function DeliveryLog(): ReactNode {
  const [filter, setFilter] = useState<Filter>('all');
  const [openId, setOpenId] = useState<string>();
  const status = filter === 'all' ? undefined : filter;
  const columns: Column<Delivery>[] = [
    { title: 'Event', cell: ({ event }) => <code className="unbroken">{event}</code> },
    { title: 'To', wide: true, cell: ({ url }) => url.replace(/^https?:\/\/|\?.*/g, '') },
    { title: 'Status', cell: (delivery) => <Outcome delivery={delivery} /> },
    { title: 'Attempts', numeric: true, cell: ({ attempts }) => attempts.length },
    { title: 'When', cell: ({ created_at }) => <Moment at={created_at} /> },
    {
      title: 'Actions',
      hideTitle: true,
      cell: ({ id, event }) => (
        <Button aria-label={`Details of ${event}`} onClick={() => setOpenId(id)}>
          Details
        </Button>
      ),
    },
  ];
  return (
    <Section
      title="Deliveries"
      actions={<Segmented legend="Show" hideLegend choices={FILTERS} value={filter} onChange={setFilter} />}
    >
      <Paged
        queryKey={['webhook-deliveries', status]}
        fetchPage={(cursor) => unwrap(api.GET('/v1/webhooks/deliveries', { params: { query: { cursor, status } } }))}
        isChanging={isPending}
        empty={
          <Empty title={status ? `No ${status} deliveries` : 'No deliveries yet'}>
            Each event shows here with what your server answered.
          </Empty>
        }
      >
        {(deliveries) => <Table label="Deliveries" columns={columns} rows={deliveries} rowKey={({ id }) => id} />}
      </Paged>
      {openId && <DeliveryDialog id={openId} onClose={() => setOpenId(undefined)} />}
    </Section>
  );
}
