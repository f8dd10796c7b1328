import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schemas } from '#client';
import { capitalise, type Column, Moment, Table } from '#ui';
import { UserLink } from '../users/user-link.tsx';

type AuditEvent = Schemas['AuditEvent'];

const ACTIONS: Record<string, string> = {
  'job.refund': 'Refunded a job',
  'purchase.refund_requested': 'Asked to refund a purchase',
  'purchase.refund': 'Refunded a purchase',
  'credits.grant': 'Granted credits',
  'credits.take_back': 'Took credits back',
  'user.suspend': 'Suspended',
  'user.restore': 'Restored',
  'user.plan': 'Changed the plan',
  'user.revoke_keys': 'Revoked keys',
  'file.takedown': 'Took a file down',
  'queue.redrive': 'Redrove dead letters',
  view: 'Viewed',
};

function Action({ event: { action, target_id } }: { event: AuditEvent }): ReactNode {
  const label = ACTIONS[action] ?? action;
  if (action === 'job.refund' && target_id) return <Link to={`/jobs/${target_id}`}>{label}</Link>;
  return action === 'file.takedown' && target_id ? <Link to={`/jobs?search=${target_id}`}>{label}</Link> : label;
}

/** Counts, such as those of the work that was stopped, are named only where they are not zero. */
function inWords(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.join(', ') || 'none';
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value : JSON.stringify(value);
  const counts = Object.entries(value).filter(([, count]) => count !== 0);
  return counts.map(([name, count]) => `${name.replaceAll('_', ' ')} ${inWords(count)}`).join(', ') || 'nothing';
}

function Details({ details }: Pick<AuditEvent, 'details'>): ReactNode {
  return Object.entries(details)
    .filter(([name, value]) => name !== 'user_id' && value !== null)
    .sort(([one], [other]) => one.localeCompare(other))
    .map(([name, value]) => (
      <div key={name} className="small">
        <span className="soft">{capitalise(name)}</span> {inWords(value)}
      </div>
    ));
}

const COLUMNS: Column<AuditEvent>[] = [
  { title: 'Action', cell: (event) => <Action event={event} /> },
  { title: 'Customer', wide: true, cell: ({ customer }) => (customer ? <UserLink user={customer} /> : '–') },
  {
    title: 'By',
    wide: true,
    cell: ({ actor, created_at }) => (
      <>
        <UserLink user={actor} />
        <div className="small soft">
          <Moment at={created_at} />
        </div>
      </>
    ),
  },
  { title: 'Reason', wide: true, cell: ({ reason }) => reason },
  { title: 'Details', wide: true, cell: ({ details }) => <Details details={details} /> },
];

export function AuditTable({ events, ofOneUser }: { events: AuditEvent[]; ofOneUser?: boolean }): ReactNode {
  const columns = COLUMNS.filter(({ title }) => !ofOneUser || title !== 'Customer');
  return <Table label="Audit log" columns={columns} rows={events} rowKey={({ id }) => id} />;
}
