import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { type Schemas, unwrap } from '#client';
import {
  api,
  capitalise,
  Facts,
  formatCount,
  formatDateTime,
  LedgerTable,
  type ListPage,
  Loaded,
  Notice,
  Page,
  Paged,
  plural,
  Section,
  useProfile,
} from '#ui';
import { AuditTable } from '../audit/audit-table.tsx';
import { ExportButton } from '../export/export-button.tsx';
import { GrantCredits, TakeBackCredits } from '../money/money-actions.tsx';
import { PurchaseTable } from '../money/purchase-table.tsx';
import { ChangePlan, RestoreUser, SuspendUser } from './account-actions.tsx';
import { UserKeys } from './user-keys.tsx';
import { nameOf } from './user-link.tsx';

function UserDetails({ user }: { user: Schemas['AdminUser'] }): ReactNode {
  const path = { id: user.id };
  const fetchLedger = (cursor: string | undefined, limit?: number): Promise<ListPage<Schemas['LedgerEntry']>> =>
    unwrap(api.GET('/v1/admin/users/{id}/ledger', { params: { path, query: { cursor, limit } } }));
  return (
    <>
      {user.suspended_at && (
        <Notice tone="warn" action={<RestoreUser user={user} />}>
          Suspended since {formatDateTime(user.suspended_at)}. Their keys and sessions are refused.
        </Notice>
      )}
      <div className="card">
        <Facts
          facts={{
            Balance: plural(user.balance, 'credit'),
            Plan: capitalise(user.plan) + (user.plan_set_by_hand ? ', set by an admin' : ''),
            Jobs: <Link to={`/jobs?search=${user.id}`}>{formatCount(user.job_count)} in all</Link>,
            Library: <Link to={`/library?search=${user.id}`}>Files, packs and exports</Link>,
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
          {(purchases) => <PurchaseTable purchases={purchases} />}
        </Paged>
      </Section>
      <UserKeys user={user} />
      <Section title="What admins did">
        <Paged
          queryKey={['audit', user.id]}
          fetchPage={(cursor) =>
            unwrap(api.GET('/v1/admin/audit', { params: { query: { customer_id: user.id, cursor } } }))
          }
          empty={<p className="card soft">No admin has changed this account.</p>}
        >
          {(events) => <AuditTable events={events} ofOneUser />}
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

function UserActions({ user }: { user: Schemas['AdminUser'] }): ReactNode {
  const isOwn = useProfile().id === user.id;
  return (
    <>
      {!user.deleted_at && <GrantCredits user={user} />}
      <TakeBackCredits user={user} />
      <ChangePlan user={user} />
      {!user.suspended_at && !isOwn && <SuspendUser user={user} />}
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
      actions={user && <UserActions user={user} />}
    >
      <Loaded query={query}>{(loaded) => <UserDetails user={loaded} />}</Loaded>
    </Page>
  );
}
