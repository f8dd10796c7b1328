import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, formatCount, Loaded, Notice, plural } from '#ui';
import { type Justification, ReasonedAction } from '../audit/reasoned-action.tsx';

type QueueName = Schemas['QueueOverview']['queues'][number]['name'];

function Sample({ queue }: { queue: QueueName }): ReactNode {
  const query = useQuery({
    queryKey: ['dead-letters', queue],
    queryFn: () => unwrap(api.GET('/v1/admin/queue/dead-letters', { params: { query: { queue } } })),
    staleTime: 'static',
    gcTime: 0,
  });
  return (
    <Loaded query={query} rows={1}>
      {({ items }) => items.length > 0 && <pre>{items.map(({ body }) => body).join('\n')}</pre>}
    </Loaded>
  );
}

export function DeadLetters({ queue, count }: { queue: QueueName; count: number }): ReactNode {
  const [result, setResult] = useState<Schemas['RedriveResult']>();
  const redrive = async ({ reason }: Justification): Promise<void> =>
    setResult(await unwrap(api.POST('/v1/admin/queue/redrive', { body: { queue, reason } })));
  const action = (
    <ReasonedAction
      button={{ children: 'Review and redrive' }}
      title={`Redrive the ${queue} queue?`}
      confirmLabel="Redrive"
      onConfirm={redrive}
    >
      <p>
        These go back to the queue. A message only wakes a worker, so no job can run or be charged twice. Up to ten are
        shown.
      </p>
      <Sample queue={queue} />
    </ReasonedAction>
  );
  return (
    <>
      {count > 0 && (
        <Notice tone="warn" action={action}>
          {plural(count, 'dead letter')}
        </Notice>
      )}
      {result && (
        <Notice tone="good">
          Moved {formatCount(result.moved)} back, and discarded {formatCount(result.discarded)} that no worker could
          read.
        </Notice>
      )}
    </>
  );
}
