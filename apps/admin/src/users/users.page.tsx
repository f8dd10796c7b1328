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
  Table,
  useQueryParameter,
} from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { UserLink } from './user-link.tsx';

type User = Schemas['AdminUser'];

const COLUMNS: Column<User>[] = [
  { title: 'User', cell: (user) => <UserLink user={user} /> },
  {
    title: 'Plan',
    cell: ({ plan, deleted_at }) => (
      <Badge tone={plan === 'paid' && !deleted_at ? 'good' : 'neutral'}>
        {deleted_at ? 'Deleted' : capitalise(plan)}
      </Badge>
    ),
  },
  { title: 'Joined', cell: ({ created_at }) => formatDate(created_at) },
  { title: 'Jobs', numeric: true, cell: ({ job_count }) => formatCount(job_count) },
  { title: 'Balance', numeric: true, cell: ({ balance }) => formatCount(balance) },
];

export function UsersPage(): ReactNode {
  const [search, setSearch] = useQueryParameter('search');
  const fetchPage = (cursor: string | undefined, limit?: number): Promise<ListPage<User>> =>
    unwrap(api.GET('/v1/admin/users', { params: { query: { cursor, limit, search: search || undefined } } }));
  return (
    <Page title="Users" actions={<ExportButton name="users" fetchPage={fetchPage} toRow={(user) => user} />}>
      <div className="stack">
        <SearchBox label="Search by email, name or id" value={search} onSearch={setSearch} />
        <Paged
          queryKey={['users', search]}
          fetchPage={fetchPage}
          empty={<Empty title="No users found">Try part of an email, or a whole id.</Empty>}
        >
          {(users) => <Table label="Users" columns={COLUMNS} rows={users} rowKey={({ id }) => id} />}
        </Paged>
      </div>
    </Page>
  );
}
