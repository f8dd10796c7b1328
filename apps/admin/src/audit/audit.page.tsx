import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import {
  api,
  capitalise,
  type Column,
  Empty,
  type ListPage,
  Moment,
  Page,
  Paged,
  Segmented,
  Table,
  useQueryParameter,
} from '#ui';
import type { CsvValue } from '../export/csv.ts';
import { ExportButton } from '../export/export-button.tsx';
import { UserLink } from '../users/user-link.tsx';

type AuditEvent = Schemas['AuditEvent'];

const ACTIONS: Record<string, { label: string; targetPath?: string }> = {
  'job.refund': { label: 'Refunded a job', targetPath: '/jobs' },
  'purchase.refund_requested': { label: 'Asked to refund a purchase' },
  'purchase.refund': { label: 'Refunded a purchase' },
  'credits.grant': { label: 'Granted credits', targetPath: '/users' },
  'queue.redrive': { label: 'Redrove dead letters' },
  view: { label: 'Viewed' },
};

const KINDS = [
  { value: '', label: 'Changes' },
  { value: 'view', label: 'Views' },
];

function Action({ event: { action, target_id } }: { event: AuditEvent }): ReactNode {
  const { label = action, targetPath } = ACTIONS[action] ?? {};
  return targetPath && target_id ? <Link to={`${targetPath}/${target_id}`}>{label}</Link> : label;
}

function Details({ details }: Pick<AuditEvent, 'details'>): ReactNode {
  return Object.entries(details).map(([name, value]) => (
    <div key={name} className="small">
      <span className="soft">{capitalise(name)}</span> {typeof value === 'string' ? value : JSON.stringify(value)}
    </div>
  ));
}

const COLUMNS: Column<AuditEvent>[] = [
  { title: 'Action', cell: (event) => <Action event={event} /> },
  { title: 'Admin', wide: true, cell: ({ actor }) => <UserLink user={actor} /> },
  { title: 'When', cell: ({ created_at }) => <Moment at={created_at} /> },
  { title: 'Reason', wide: true, cell: ({ reason }) => reason },
  { title: 'Details', wide: true, cell: ({ details }) => <Details details={details} /> },
];

const toRow = ({ actor, details, ...event }: AuditEvent): Record<string, CsvValue> => ({
  ...event,
  admin_id: actor.id,
  admin_email: actor.email,
  details: JSON.stringify(details),
});

export function AuditPage(): ReactNode {
  const [kind, setKind] = useQueryParameter('action');
  const action = kind === 'view' ? kind : undefined;
  const fetchPage = (cursor: string | undefined, limit?: number): Promise<ListPage<AuditEvent>> =>
    unwrap(api.GET('/v1/admin/audit', { params: { query: { action, cursor, limit } } }));
  const actions = (
    <>
      <Segmented legend="Show" hideLegend choices={KINDS} value={action ?? ''} onChange={setKind} />
      <ExportButton name="audit" fetchPage={fetchPage} toRow={toRow} />
    </>
  );
  return (
    <Page title="Audit log" lead="What admins changed and looked at." actions={actions}>
      <Paged
        queryKey={['audit', action]}
        fetchPage={fetchPage}
        empty={<Empty title="Nothing recorded yet">Refunds, grants and redrives appear here with their reasons.</Empty>}
      >
        {(events) => <Table label="Audit log" columns={COLUMNS} rows={events} rowKey={({ id }) => id} />}
      </Paged>
    </Page>
  );
}
