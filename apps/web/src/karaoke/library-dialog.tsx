import { Check, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Schemas, unwrap } from '#client';
import { asksForStretch, fileNameKey, stemLabel, withoutExtension } from '#domain';
import { api, Button, capitalise, Dialog, Empty, Paged, SearchBox } from '#ui';
import { describeAudio } from '../library/asset-text.ts';
import type { PileItem } from './pile-store.ts';
import { usePile } from './use-pile.ts';

type Item = Schemas['LibraryItem'];
type Stem = PileItem['stem'];

const isCompanion = ({ kind }: Item): boolean => kind === 'graphics' || kind === 'lyrics';

const fetchLibrary = (search: string, cursor?: string): Promise<{ items: Item[]; next_cursor: string | null }> =>
  unwrap(api.GET('/v1/me/library', { params: { query: { cursor, search: search || undefined } } }));

/** Each stem once, from the newest job that still has it. */
function stemsOf({ jobs }: Item): NonNullable<Stem>[] {
  const stems = jobs
    .filter(({ status, expired, config }) => status === 'completed' && !expired && !asksForStretch(config))
    .flatMap(({ job_id, stem_names }) => stem_names.map((name) => ({ jobId: job_id, name })));
  return stems.filter((stem, at) => stems.findIndex(({ name }) => name === stem.name) === at);
}

function ItemChoices({ item }: { item: Item }): ReactNode {
  const [pile, store] = usePile();
  const { asset_id, filename } = item;
  const inPile = (stem: Stem): PileItem | undefined =>
    pile.items.find((added) => added.asset?.asset_id === asset_id && added.stem?.name === stem?.name);

  /** A track brings the CDG and lyrics of its name along. */
  async function addCompanions(): Promise<void> {
    const name = withoutExtension(filename).slice(0, 200);
    for (const other of (await fetchLibrary(name)).items.filter(isCompanion)) {
      const isThere = store.snapshot().items.some(({ path }) => path === other.filename);
      const belongs = fileNameKey(other.filename).startsWith(`${fileNameKey(name)}.`);
      if (belongs && !isThere && !other.expired) store.addItem({ path: other.filename, asset: other });
    }
  }

  const choice = (stem: Stem): ReactNode => {
    const added = inPile(stem);
    const label = stem ? stemLabel(stem.name) : isCompanion(item) ? capitalise(item.kind) : 'Original';
    const toggle = (): void => {
      if (added) store.remove([added.id]);
      else store.addItem({ path: filename, asset: item, stem });
      // The table shows what was found, and they can still be added singly.
      if (!added && !isCompanion(item)) addCompanions().catch(() => undefined);
    };
    return (
      <Button
        key={label}
        icon={added ? Check : Plus}
        aria-pressed={!!added}
        aria-label={`${label} of ${filename}`}
        onClick={toggle}
      >
        {label}
      </Button>
    );
  };
  return (
    <li className="row spread">
      <span>
        <strong>{filename}</strong>
        <span className="soft small truncate">{item.expired ? 'The original has expired' : describeAudio(item)}</span>
      </span>
      <div className="row">
        {!item.expired && item.status === 'ready' && choice(undefined)}
        {stemsOf(item).map(choice)}
      </div>
    </li>
  );
}

export function LibraryDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [search, setSearch] = useState('');
  return (
    <Dialog title="Add from your library" wide onClose={onClose}>
      <SearchBox label="Search by file name" value={search} onSearch={setSearch} />
      <Paged
        queryKey={['library', search]}
        fetchPage={(cursor) => fetchLibrary(search, cursor)}
        empty={<Empty title="Nothing here">Files that you upload or separate can be chosen here.</Empty>}
      >
        {(items) => (
          <ul className="library-choices">
            {items.map((item) => (
              <ItemChoices key={item.asset_id} item={item} />
            ))}
          </ul>
        )}
      </Paged>
      <footer className="row">
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      </footer>
    </Dialog>
  );
}
