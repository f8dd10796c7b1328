import { Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty, Page } from '#ui';
import { DraftCard } from '../studio/draft-card.tsx';
import { ChooseFilesButton } from '../uploads/choose-files-button.tsx';
import { useDrafts } from '../uploads/use-drafts.ts';
import { NewPackButton } from './new-pack-button.tsx';
import { PackList } from './pack-list.tsx';

export function PacksPage(): ReactNode {
  const drafts = useDrafts();
  const choose = (
    <ChooseFilesButton variant={drafts.length === 0 ? 'primary' : undefined} icon={Upload}>
      Choose a song
    </ChooseFilesButton>
  );
  const empty = drafts.length === 0 && (
    <Empty title="Turn a song into a drum kit">
      Drop a song or a drum recording here, or start from a job in your library. You get a sample of each drum, its MIDI
      and a kit to play it on.
    </Empty>
  );
  return (
    <Page title="Sample packs" actions={choose}>
      {drafts.map((draft) => (
        <div key={draft.id} className="stack">
          <ul>
            <DraftCard draft={draft} />
          </ul>
          {draft.asset && (
            <div>
              <NewPackButton assetId={draft.asset.asset_id} variant="primary" />
            </div>
          )}
        </div>
      ))}
      <PackList empty={empty} />
    </Page>
  );
}
