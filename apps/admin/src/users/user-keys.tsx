import type { ReactNode } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, type Column, formatCount, Moment, Paged, Section, Table } from '#ui';
import { ReasonedAction } from '../audit/reasoned-action.tsx';
import { nameOf } from './user-link.tsx';

type Key = Schemas['ApiKey'];

export function UserKeys({ user }: { user: Schemas['AdminUser'] }): ReactNode {
  const path = { id: user.id };
  const revoke = (body: { key_id?: string; end_sessions: boolean; reason: string }): Promise<unknown> =>
    unwrap(api.POST('/v1/admin/users/{id}/revoke-keys', { params: { path }, body }));

  const columns: Column<Key>[] = [
    { title: 'Name', cell: ({ name }) => name },
    { title: 'Key', cell: ({ hint }) => <code>{hint}</code> },
    { title: 'Last used', cell: ({ last_used_at }) => (last_used_at ? <Moment at={last_used_at} /> : 'Never') },
    { title: 'Credits spent', numeric: true, cell: ({ credits_spent }) => formatCount(credits_spent) },
    {
      title: 'Actions',
      hideTitle: true,
      cell: ({ id, name, hint }) => (
        <ReasonedAction
          button={{ children: 'Revoke', 'aria-label': `Revoke ${name}` }}
          title="Revoke this key?"
          confirmLabel="Revoke"
          danger
          onConfirm={({ reason }) => revoke({ key_id: id, end_sessions: false, reason })}
        >
          <p>
            <code>{hint}</code> stops working at once. This cannot be undone.
          </p>
        </ReasonedAction>
      ),
    },
  ];
  const revokeAll = (
    <ReasonedAction
      button={{ children: 'Revoke all and sign out' }}
      title="Revoke all keys and sessions?"
      confirmLabel="Revoke all"
      danger
      onConfirm={({ reason }) => revoke({ end_sessions: true, reason })}
    >
      <p>
        Every key and session of <strong>{nameOf(user)}</strong> ends at once. They can sign in again and make new keys.
      </p>
    </ReasonedAction>
  );
  return (
    <Section title="API keys" actions={!user.deleted_at && revokeAll}>
      <Paged
        queryKey={['keys', user.id]}
        fetchPage={(cursor) =>
          unwrap(api.GET('/v1/admin/users/{id}/api-keys', { params: { path, query: { cursor } } }))
        }
        empty={<p className="card soft">This user has no keys.</p>}
      >
        {(keys) => <Table label="API keys" columns={columns} rows={keys} rowKey={({ id }) => id} />}
      </Paged>
    </Section>
  );
}
