import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { Empty, Loaded, Notice, Page, plural } from '#ui';
import { ExportButton } from '../export-button.tsx';
import { DeletePackButton, SettingsButton } from '../pack-actions.tsx';
import type { Pack } from '../pack-queries.ts';
import { describePack } from '../pack-text.ts';
import { PackAudio } from '../sound/pack-audio.ts';
import { Timeline } from '../timeline/timeline.tsx';
import { ClusterPicker } from './cluster-picker.tsx';
import { EditSession, fetchLog } from './edit-session.ts';
import { Inspector } from './inspector.tsx';
import { Kit } from './kit.tsx';
import { ReviewShortcuts } from './review-shortcuts.tsx';
import { ReviewTransport } from './review-transport.tsx';
import { useReview } from './use-review.ts';
import './review.css';

const BACK = { to: '/sample-packs', label: 'Sample packs' };

interface Materials {
  session: EditSession;
  audio: PackAudio;
}

function Workbench({ pack, session, audio }: Materials & { pack: Pack }): ReactNode {
  const review = useReview(session, audio);
  const { kit, analysis, choosing } = review;
  useEffect(() => session.catchUp(pack.revision), [session, pack.revision]);
  useEffect(() => {
    const resume = (): void => session.catchUp();
    addEventListener('online', resume);
    return () => removeEventListener('online', resume);
  }, [session]);

  const counts = {
    hit_count: kit.clusters.reduce((sum, { hit_count }) => sum + hit_count, 0),
    sample_count: kit.clusters.filter(({ sample }) => sample).length,
  };
  const tuned = { sensitivity: analysis.sensitivity, clusterCount: analysis.clusters.length };
  const actions = (
    <>
      <DeletePackButton pack={pack} />
      <SettingsButton pack={pack} tuned={tuned} saved={session.saved} />
      {!kit.empty_reason && <ExportButton packId={pack.pack_id} hasTempo={kit.bpm !== null} saved={session.saved} />}
    </>
  );
  const notices = [
    pack.error && `The new settings were not applied. ${pack.error}`,
    pack.dropped_edits > 0 && `The last analysis no longer found the hits of ${plural(pack.dropped_edits, 'edit')}.`,
    kit.hits.length > 0 && kit.empty_reason,
    ...kit.warnings,
  ].filter((text) => typeof text === 'string');

  return (
    <Page title={pack.filename} back={BACK} lead={describePack({ ...pack, ...counts })} actions={actions}>
      <div className="stack review">
        {notices.map((text) => (
          <Notice key={text} tone="warn">
            {text}
          </Notice>
        ))}
        {kit.hits.length === 0 && (
          <Empty title="This pack is empty">
            {kit.empty_reason} If you hear drums below, raise the sensitivity in the settings or add the hits yourself.
          </Empty>
        )}
        <div className="workbench">
          <Timeline review={review} tools={<ReviewShortcuts review={review} />} />
          {kit.hits.length > 0 && (
            <>
              <Inspector review={review} />
              <Kit review={review} />
            </>
          )}
        </div>
        <ReviewTransport review={review} />
        {choosing && <ClusterPicker review={review} purpose={choosing} />}
      </div>
    </Page>
  );
}

export function ReviewPage({ pack }: { pack: Pack }): ReactNode {
  const id = pack.pack_id;
  const materials = useQuery({
    queryKey: ['pack-review', id],
    async queryFn(): Promise<Materials> {
      const [log, audio] = await Promise.all([fetchLog(id), PackAudio.load(id)]);
      return { session: new EditSession(id, log), audio };
    },
    // Both keep themselves up to date while they are on show, and hold too much to be kept afterwards.
    staleTime: 'static',
    gcTime: 0,
  });
  if (materials.data) return <Workbench pack={pack} {...materials.data} />;
  return (
    <Page title={pack.filename} back={BACK} lead={describePack(pack)}>
      <Loaded query={materials} rows={6}>
        {() => null}
      </Loaded>
    </Page>
  );
}
