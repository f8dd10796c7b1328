import type { ReactNode } from 'react';
import { type Schemas, unwrap } from '#client';
import {
  api,
  Badge,
  capitalise,
  type Column,
  Empty,
  formatCount,
  formatDate,
  type ListPage,
  Page,
  Paged,
  SearchBox,
  Segmented,
  Table,
  useQueryParameter,
} from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { UserLink } from './user-link.tsx';

type User = Schemas['AdminUser'];

const STATUS_CHOICES = [
  { value: '', label: 'All' },
  { value: 'suspended', label: 'Suspended' },
];

function Standing({ user: { plan, suspended_at, deleted_at } }: { user: User }): ReactNode {
  if (suspended_at) return <Badge tone="bad">Suspended</Badge>;
  return deleted_at ? (
    <Badge>Deleted</Badge>
  ) : (
    <Badge tone={plan === 'paid' ? 'good' : 'neutral'}>{capitalise(plan)}</Badge>
  );
}

const COLUMNS: Column<User>[] = [
  { title: 'User', cell: (user) => <UserLink user={user} /> },
  { title: 'Plan', cell: (user) => <Standing user={user} /> },
  { title: 'Joined', cell: ({ created_at }) => formatDate(created_at) },
  { title: 'Jobs', numeric: true, cell: ({ job_count }) => formatCount(job_count) },
  { title: 'Balance', numeric: true, cell: ({ balance }) => formatCount(balance) },
];

export function UsersPage(): ReactNode {
  const [search, setSearch] = useQueryParameter('search');
  const [statusText, setStatus] = useQueryParameter('status');
  const status = statusText === 'suspended' ? statusText : undefined;
  const fetchPage = (cursor: string | undefined, limit?: number): Promise<ListPage<User>> =>
    unwrap(api.GET('/v1/admin/users', { params: { query: { cursor, limit, status, search: search || undefined } } }));
  return (
    <Page title="Users" actions={<ExportButton name="users" fetchPage={fetchPage} toRow={(user) => user} />}>
      <div className="stack">
        <div className="row filters">
          <SearchBox label="Search by email, name or id" value={search} onSearch={setSearch} />
          <Segmented legend="Status" hideLegend choices={STATUS_CHOICES} value={status ?? ''} onChange={setStatus} />
        </div>
        <Paged
          queryKey={['users', search, status]}
          fetchPage={fetchPage}
          empty={<Empty title="No users found">Try part of an email, or a whole id.</Empty>}
        >
          {(users) => <Table label="Users" columns={COLUMNS} rows={users} rowKey={({ id }) => id} />}
        </Paged>
      </div>
    </Page>
  );
}
