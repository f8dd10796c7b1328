import { X } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Button, formatBytes, Notice, Progress, useProfile } from '#ui';
import { describeAudio } from '../library/asset-text.ts';
import { ChooseFilesButton } from '../uploads/choose-files-button.tsx';
import { type Draft, isUploading } from '../uploads/draft-store.ts';
import { useDraftStore } from '../uploads/use-drafts.ts';
import { FillingWaveform } from '../waveform/waveform.tsx';
import { AudioChoice } from './audio-choice.tsx';

function describeStage({ stage, sentBytes, sizeBytes, asset, selection }: Draft): string {
  const track = selection?.audio_track
    ? asset?.audio_tracks.find(({ number }) => number === selection.audio_track)
    : {};
  const sent = `${formatBytes(sentBytes)} of ${formatBytes(sizeBytes)}`;
  return {
    waiting: `Waiting to upload · ${formatBytes(sizeBytes)}`,
    uploading: `Uploading · ${sent}`,
    reconnecting: `Connection lost, trying again · ${sent}`,
    checking: 'Checking the audio…',
    ready: `Ready · ${asset ? describeAudio({ ...asset, ...track }) : ''}`,
    needs_file: `Paused · ${sent}`,
    failed: `Stopped · ${sent}`,
    refused: 'Not accepted. Nothing was charged.',
  }[stage];
}

function Refusal({ draft: { error, errorCode } }: { draft: Draft }): ReactNode {
  const { plan } = useProfile();
  const overFreeLimit = plan === 'free' && (errorCode === 'file_too_large' || errorCode === 'too_long');
  return (
    <Notice tone="bad">
      {error} {overFreeLimit && <Link to="/credits">Any pack of credits raises the limit.</Link>}
    </Notice>
  );
}

export const DraftCard = memo(function DraftCard({ draft }: { draft: Draft }): ReactNode {
  const store = useDraftStore();
  const { id, filename, stage, peaks, error, asset } = draft;
  const fraction = stage === 'ready' ? 1 : draft.sentBytes / Math.max(1, draft.sizeBytes);
  return (
    <li className="card draft stack">
      <header>
        <div>
          <h2 className="truncate" title={filename}>
            {filename}
          </h2>
          <p className="soft small number">{describeStage(draft)}</p>
        </div>
        <Button variant="quiet" icon={X} aria-label={`Remove ${filename}`} onClick={() => store.remove(id)} />
      </header>
      {asset ? (
        <AudioChoice draft={draft} asset={asset} />
      ) : (
        peaks.length > 0 && stage !== 'refused' && <FillingWaveform peaks={peaks} fraction={fraction} />
      )}
      {isUploading(draft) && <Progress label={`Uploading ${filename}`} fraction={fraction} />}
      {stage === 'refused' && <Refusal draft={draft} />}
      {stage === 'failed' && (
        <Notice tone="bad" action={<Button onClick={() => store.retry(id)}>Resume</Button>}>
          {error}
        </Notice>
      )}
      {stage === 'needs_file' && (
        <Notice tone="warn" action={<ChooseFilesButton>Choose it again</ChooseFilesButton>}>
          Choose or drop the same file again, and the upload continues where it stopped.
        </Notice>
      )}
      {/* They are of the default track. */}
      {draft.selection?.audio_track === undefined &&
        asset?.warnings.map((warning) => (
          <Notice key={warning} tone="warn">
            {warning}
          </Notice>
        ))}
    </li>
  );
});
