import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import type { CsvValue } from '#domain';
import {
  api,
  capitalise,
  type Column,
  Empty,
  formatBytes,
  formatCount,
  formatSpan,
  type ListPage,
  Moment,
  Page,
  Paged,
  plural,
  SearchBox,
  Segmented,
  StatusBadge,
  Table,
  useQueryParameter,
} from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { UserLink } from '../users/user-link.tsx';
import { TakeDown } from './take-down.tsx';

type Owned = { user: Schemas['UserRef']; created_at: string };
type Work = Schemas['AdminSamplePack'] | Schemas['AdminExport'];

interface Shelf<Item> {
  name: string;
  columns: Column<Item>[];
  idOf: (item: Item) => string;
  fetchPage: (query: { search?: string; cursor?: string; limit?: number }) => Promise<ListPage<Item>>;
}

const KINDS = [
  { value: '', label: 'Files' },
  { value: 'packs', label: 'Sample packs' },
  { value: 'exports', label: 'Karaoke exports' },
];

const OWNER_COLUMNS: Column<Owned>[] = [
  { title: 'User', wide: true, cell: ({ user }) => <UserLink user={user} /> },
  { title: 'Created', wide: true, cell: ({ created_at }) => <Moment at={created_at} /> },
];

function storedOf({ deleted, expired, storage_bytes }: Work): string {
  return deleted ? 'Deleted' : expired ? 'Expired' : formatBytes(storage_bytes);
}

const WORK_COLUMNS: Column<Work>[] = [
  ...OWNER_COLUMNS,
  { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
  { title: 'Compute', numeric: true, cell: ({ compute_seconds }) => formatSpan(compute_seconds) },
  { title: 'Stored', numeric: true, cell: storedOf },
];

const linkToFiles = (id: string, label: string, { deleted }: Work): ReactNode =>
  deleted ? label : <Link to={`/library?search=${id}`}>{label}</Link>;

const FILES: Shelf<Schemas['AdminFile']> = {
  name: 'files',
  idOf: ({ asset_id }) => asset_id,
  fetchPage: (query) => unwrap(api.GET('/v1/admin/assets', { params: { query } })),
  columns: [
    { title: 'File', cell: ({ filename }) => filename },
    ...OWNER_COLUMNS,
    {
      title: 'Jobs',
      numeric: true,
      cell: ({ asset_id, job_count }) =>
        job_count === 0 ? 0 : <Link to={`/jobs?search=${asset_id}`}>{formatCount(job_count)}</Link>,
    },
    { title: 'Packs', numeric: true, cell: ({ pack_count }) => formatCount(pack_count) },
    {
      title: 'Stored',
      numeric: true,
      cell: ({ status, expired, size_bytes }) =>
        status === 'rejected' ? 'Rejected' : expired ? 'Expired' : formatBytes(size_bytes),
    },
    { title: 'Actions', hideTitle: true, cell: (file) => <TakeDown file={file} /> },
  ],
};

const PACKS: Shelf<Schemas['AdminSamplePack']> = {
  name: 'sample packs',
  idOf: ({ pack_id }) => pack_id,
  fetchPage: (query) => unwrap(api.GET('/v1/admin/sample-packs', { params: { query } })),
  columns: [{ title: 'File', cell: (pack) => linkToFiles(pack.asset_id, pack.filename, pack) }, ...WORK_COLUMNS],
};

const EXPORTS: Shelf<Schemas['AdminExport']> = {
  name: 'exports',
  idOf: ({ export_id }) => export_id,
  fetchPage: (query) => unwrap(api.GET('/v1/admin/exports', { params: { query } })),
  columns: [
    {
      title: 'Export',
      cell(item) {
        const label = item.format ? `${plural(item.track_count, 'track')} as ${item.format.toUpperCase()}` : 'Export';
        return linkToFiles(item.export_id, label, item);
      },
    },
    ...WORK_COLUMNS,
  ],
};

const toRow = ({ user, ...item }: Owned): Record<string, CsvValue> => ({
  ...item,
  user_id: user.id,
  email: user.email,
});

function ShelfPage<Item extends Owned>({ shelf }: { shelf: Shelf<Item> }): ReactNode {
  const [search, setSearch] = useQueryParameter('search');
  const [kind, setKind] = useQueryParameter('kind');
  const { name, columns, idOf } = shelf;
  const fetchPage = (cursor: string | undefined, limit?: number): Promise<ListPage<Item>> =>
    shelf.fetchPage({ search: search || undefined, cursor, limit });
  const save = <ExportButton name={name.replace(' ', '-')} fetchPage={fetchPage} toRow={toRow} />;
  return (
    <Page title="Library" lead="What users keep here. Admins cannot play or download it." actions={save}>
      <div className="stack">
        <div className="row filters">
          <SearchBox label="Search by file, email or id" value={search} onSearch={setSearch} />
          <Segmented legend="Kind" hideLegend choices={KINDS} value={kind} onChange={setKind} />
        </div>
        {/* The key keeps one kind's rows from being shown, while the next loads, in another's columns. */}
        <Paged
          key={name}
          queryKey={['library', name, search]}
          fetchPage={fetchPage}
          empty={<Empty title={`No ${name} found`}>Try part of a file name or an email, or a whole id.</Empty>}
        >
          {(items) => <Table label={capitalise(name)} columns={columns} rows={items} rowKey={idOf} />}
        </Paged>
      </div>
    </Page>
  );
}

export function LibraryPage(): ReactNode {
  const [kind] = useQueryParameter('kind');
  if (kind === 'packs') return <ShelfPage shelf={PACKS} />;
  return kind === 'exports' ? <ShelfPage shelf={EXPORTS} /> : <ShelfPage shelf={FILES} />;
}
