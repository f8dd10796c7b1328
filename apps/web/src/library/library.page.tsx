import { ChevronRight, Music } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { isFinished, type Schemas, unwrap } from '#client';
import { api, Badge, Empty, Page, Paged, plural, SearchBox, StatusBadge, useQueryParameter } from '#ui';
import { StorageLine } from '../usage/usage.tsx';
import { describeAudio, describeRetention } from './asset-text.ts';
import '../jobs/jobs.css';

type Item = Schemas['LibraryItem'];

function ItemState({ item: { status, kind, jobs, expired } }: { item: Item }): ReactNode {
  if (status !== 'ready')
    return status === 'probing' ? <Badge tone="busy">Checking</Badge> : <Badge tone="bad">Not accepted</Badge>;
  if (kind === 'graphics' || kind === 'lyrics') return <Badge>{expired ? 'Expired' : `Karaoke ${kind}`}</Badge>;
  const running = jobs.find((job) => !isFinished(job));
  if (running) return <StatusBadge status={running.status} />;
  const kept = jobs.filter((job) => job.status === 'completed' && !job.expired);
  const expiresAt = kept[0]?.expires_at;
  if (!expiresAt) return <Badge>{expired ? 'Expired' : 'No stems yet'}</Badge>;
  return (
    <span className="soft small">
      {plural(kept.length, 'version')}, kept {describeRetention(expiresAt)}
    </span>
  );
}

function LibraryList({ items }: { items: Item[] }): ReactNode {
  return (
    <ul className="card flush link-list">
      {items.map((item) => (
        <li key={item.asset_id}>
          <Link to={`/library/${item.asset_id}`}>
            <span className="tile">
              <Music aria-hidden />
            </span>
            <span>
              <strong className="truncate">{item.filename}</strong>
              <span className="soft small truncate">{describeAudio(item)}</span>
            </span>
            <div className="state">
              <ItemState item={item} />
            </div>
            <ChevronRight aria-hidden />
          </Link>
        </li>
      ))}
    </ul>
  );
}

export function LibraryPage(): ReactNode {
  const [search, setSearch] = useQueryParameter('search');
  const empty = search ? (
    <Empty title="No matches">No file has “{search}” in its name.</Empty>
  ) : (
    <Empty
      title="Your library is empty"
      action={
        <Link className="button primary" to="/">
          Separate a song
        </Link>
      }
    >
      Every file you upload appears here, with each set of stems made from it.
    </Empty>
  );
  return (
    <Page title="Library">
      <div className="stack">
        <SearchBox label="Search by file name" value={search} onSearch={setSearch} />
        <StorageLine />
        <Paged
          queryKey={['library', search]}
          fetchPage={(cursor) =>
            unwrap(api.GET('/v1/me/library', { params: { query: { cursor, search: search || undefined } } }))
          }
          isChanging={({ status, jobs }) => status === 'probing' || !jobs.every(isFinished)}
          empty={empty}
        >
          {(items) => <LibraryList items={items} />}
        </Paged>
      </div>
    </Page>
  );
}
