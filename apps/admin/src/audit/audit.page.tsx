import type { ReactNode } from 'react';
import { type Schemas, unwrap } from '#client';
import type { CsvValue } from '#domain';
import { api, Empty, type ListPage, Page, Paged, Segmented, useQueryParameter } from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { AuditTable } from './audit-table.tsx';

type AuditEvent = Schemas['AuditEvent'];

const KINDS = [
  { value: '', label: 'Changes' },
  { value: 'view', label: 'Views' },
];

const toRow = ({ actor, customer, details, ...event }: AuditEvent): Record<string, CsvValue> => ({
  ...event,
  admin_id: actor.id,
  admin_email: actor.email,
  customer_id: customer?.id,
  customer_email: customer?.email,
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
        empty={<Empty title="Nothing recorded yet">Every change appears here with its reason.</Empty>}
      >
        {(events) => <AuditTable events={events} />}
      </Paged>
    </Page>
  );
}
