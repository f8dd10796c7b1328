import { Plus, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes, formatSpan, Page, useProfile } from '#ui';
import { CheckoutResult } from '../credits/checkout-result.tsx';
import { SignupNotice } from '../credits/signup-notice.tsx';
import { ChooseFilesButton } from '../uploads/choose-files-button.tsx';
import { useDrafts } from '../uploads/use-drafts.ts';
import { StemSketch } from '../waveform/stem-sketch.tsx';
import { DraftCard } from './draft-card.tsx';
import { OrderPanel } from './order-panel.tsx';
import { RecentJobs } from './recent-jobs.tsx';
import './studio.css';

function DropZone(): ReactNode {
  const { limits, plan } = useProfile();
  return (
    <div className="card drop-zone">
      <div className="stack">
        <h2>Start with a song</h2>
        <p className="soft">
          Drop audio or video files anywhere, or choose them. Each can be up to {formatBytes(limits.max_upload_bytes)}{' '}
          and {formatSpan(limits.max_duration_seconds)} on the {plan} plan. You see the price before anything is
          charged.
        </p>
        <div>
          <ChooseFilesButton variant="primary" large icon={Upload}>
            Choose files
          </ChooseFilesButton>
        </div>
      </div>
      <StemSketch />
    </div>
  );
}

export function StudioPage(): ReactNode {
  const drafts = useDrafts();
  const addMore = <ChooseFilesButton icon={Plus}>Add files</ChooseFilesButton>;
  return (
    <Page title="Separate" actions={drafts.length > 0 && addMore}>
      <CheckoutResult />
      <SignupNotice />
      {drafts.length === 0 ? (
        <DropZone />
      ) : (
        <div className="studio">
          <ul className="stack" aria-label="Files to separate">
            {drafts.map((draft) => (
              <DraftCard key={draft.id} draft={draft} />
            ))}
          </ul>
          <OrderPanel drafts={drafts} />
        </div>
      )}
      <RecentJobs />
    </Page>
  );
}
