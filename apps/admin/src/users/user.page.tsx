import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { type Schemas, unwrap } from '#client';
import {
  api,
  Badge,
  capitalise,
  type Column,
  Facts,
  formatCount,
  formatDateTime,
  formatMoney,
  LedgerTable,
  type ListPage,
  Loaded,
  Moment,
  Page,
  Paged,
  plural,
  Section,
  Table,
} from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { GrantCredits, RefundPurchase } from '../money/money-actions.tsx';
import { nameOf } from './user-link.tsx';

const PURCHASE_COLUMNS: Column<Schemas['Purchase']>[] = [
  { title: 'Pack', cell: ({ pack_name, credits }) => `${pack_name}, ${plural(credits, 'credit')}` },
  {
    title: 'Status',
    cell: ({ status, checkout_mode }) => (
      <Badge tone={status === 'paid' ? 'good' : 'neutral'}>
        {capitalise(status) + (checkout_mode === 'live' ? '' : ' (test)')}
      </Badge>
    ),
  },
  { title: 'When', cell: ({ created_at }) => <Moment at={created_at} /> },
  { title: 'Amount', numeric: true, cell: ({ amount_cents, currency }) => formatMoney(amount_cents, currency) },
  { title: 'Refunded', numeric: true, cell: ({ refunded_cents, currency }) => formatMoney(refunded_cents, currency) },
  { title: 'Disputed', numeric: true, cell: ({ disputed_cents, currency }) => formatMoney(disputed_cents, currency) },
  {
    title: 'Actions',
    hideTitle: true,
    cell: (purchase) =>
      purchase.refundable_cents > 0 && <RefundPurchase key={purchase.refundable_cents} purchase={purchase} />,
  },
];

function UserDetails({ user }: { user: Schemas['AdminUser'] }): ReactNode {
  const path = { id: user.id };
  const fetchLedger = (cursor: string | undefined, limit?: number): Promise<ListPage<Schemas['LedgerEntry']>> =>
    unwrap(api.GET('/v1/admin/users/{id}/ledger', { params: { path, query: { cursor, limit } } }));
  return (
    <>
      <div className="card">
        <Facts
          facts={{
            Balance: plural(user.balance, 'credit'),
            Plan: capitalise(user.plan),
            Jobs: <Link to={`/jobs?search=${user.id}`}>{formatCount(user.job_count)} in all</Link>,
            Name: user.name,
            Email: user.email && (user.email_verified ? 'Verified' : 'Not verified'),
            Joined: formatDateTime(user.created_at),
            Deleted: user.deleted_at && formatDateTime(user.deleted_at),
          }}
        />
      </div>
      <Section title="Purchases">
        <Paged
          queryKey={['purchases', user.id]}
          fetchPage={(cursor) =>
            unwrap(api.GET('/v1/admin/users/{id}/purchases', { params: { path, query: { cursor } } }))
          }
          empty={<p className="card soft">This user has bought nothing.</p>}
        >
          {(purchases) => (
            <Table label="Purchases" columns={PURCHASE_COLUMNS} rows={purchases} rowKey={({ id }) => id} />
          )}
        </Paged>
      </Section>
      <Section title="Ledger" actions={<ExportButton name="ledger" fetchPage={fetchLedger} toRow={(entry) => entry} />}>
        <Paged
          queryKey={['ledger', user.id]}
          fetchPage={fetchLedger}
          empty={<p className="card soft">No credits have moved.</p>}
        >
          {(entries) => <LedgerTable entries={entries} />}
        </Paged>
      </Section>
    </>
  );
}

export function UserPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['user', id],
    queryFn: () => unwrap(api.GET('/v1/admin/users/{id}', { params: { path: { id } } })),
  });
  const user = query.data;
  return (
    <Page
      title={user ? nameOf(user) : 'User'}
      back={{ to: '/users', label: 'Users' }}
      lead={<code>{id}</code>}
      actions={user && !user.deleted_at && <GrantCredits user={user} />}
    >
      <Loaded query={query}>{(loaded) => <UserDetails user={loaded} />}</Loaded>
    </Page>
  );
}
