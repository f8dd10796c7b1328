import { useMutation, useQuery } from '@tanstack/react-query';
import { Download, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { isFinished, type Schemas, unwrap } from '#client';
import {
  api,
  Badge,
  Button,
  type Column,
  ConfirmDialog,
  ErrorNotice,
  formatBytes,
  Loaded,
  LogoMark,
  Notice,
  Page,
  plural,
  Progress,
  refreshAll,
  saveLink,
  Table,
} from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';
import { describeRetention } from '../library/asset-text.ts';
import { describeExport, trackCount } from './export-list.tsx';
import './karaoke.css';

type Export = Schemas['Export'];
type Track = Export['tracks'][number] & { position: number };

const POLL_MS = 1_000;
const PICTURES = { source: 'Its own CD+G', lyrics: 'Lyrics', 'title-card': 'Title card', video: 'Its own video' };

const pathOf = (id: string): { params: { path: { id: string } } } => ({ params: { path: { id } } });
const fetchExport = (id: string): Promise<Export> => unwrap(api.GET('/v1/exports/{id}', pathOf(id)));

function TrackState({ track, isOver }: { track: Track; isOver: boolean }): ReactNode {
  if (track.status === 'exported') return <Badge tone="good">Exported</Badge>;
  if (track.status === 'failed') return <Badge tone="bad">Failed</Badge>;
  if (track.status === 'separating' && track.job_id) return <Badge tone="busy">Removing vocals</Badge>;
  return <Badge>{isOver ? 'Not exported' : 'Waiting'}</Badge>;
}

function TrackResults({ record }: { record: Export }): ReactNode {
  const columns: Column<Track>[] = [
    {
      title: 'Track',
      cell: ({ source_name, error, warnings }) => (
        <div className="stack tight">
          <strong>{source_name}</strong>
          {[error, ...warnings].filter(Boolean).map((text) => (
            <span key={text} className="small toned" data-tone={text === error ? 'bad' : 'warn'}>
              {text}
            </span>
          ))}
        </div>
      ),
    },
    {
      title: 'In the ZIP',
      wide: true,
      cell: ({ files, status }) =>
        status !== 'failed' &&
        files.map((file) => (
          <div key={file} className="small">
            {file}
          </div>
        )),
    },
    { title: 'Shows', cell: ({ graphics }) => graphics && PICTURES[graphics] },
    { title: 'Result', cell: (track) => <TrackState track={track} isOver={isFinished(record)} /> },
  ];
  const rows = record.tracks.map((track, position) => ({ ...track, position }));
  return <Table label="Tracks" columns={columns} rows={rows} rowKey={({ position }) => position} />;
}

function Running({ record }: { record: Export }): ReactNode {
  const cancelling = useMutation({
    mutationFn: () => unwrap(api.POST('/v1/exports/{id}/cancel', pathOf(record.export_id))),
    onSettled: refreshAll,
  });
  const total = trackCount(record);
  const { separating } = record.counts;
  const title = separating > 0 ? 'Removing vocals' : record.status === 'queued' ? 'Waiting for a worker' : 'Converting';
  return (
    <div className="card stack job-progress">
      <LogoMark moving />
      <h2 aria-live="polite">{title}</h2>
      <Progress label={title} fraction={separating > 0 ? 1 - separating / total : record.progress / 100} />
      <p className="soft">
        {separating > 0 && `${total - separating} of ${total} done. `}You can leave this page: the export goes on.
      </p>
      <ErrorNotice error={cancelling.error} />
      <Button busy={cancelling.isPending} onClick={() => cancelling.mutate()}>
        Cancel export
      </Button>
    </div>
  );
}

function Outcome({ record }: { record: Export }): ReactNode {
  const { status, counts, credits, download, expires_at, error } = record;
  // The link on show may be older than its few minutes of life.
  const saving = useMutation({
    mutationFn: () => fetchExport(record.export_id),
    onSuccess: (fresh) => (fresh.download ? saveLink(fresh.download.url, fresh.download.filename) : refreshAll()),
  });
  const paid =
    credits > 0
      ? `Removing vocals cost ${plural(credits, 'credit')}, and those stems are in your library.`
      : 'It cost nothing.';
  if (status === 'cancelled') return <Notice>This export was cancelled. {paid}</Notice>;
  if (status === 'failed')
    return (
      <Notice tone="bad">
        {error} {paid}
      </Notice>
    );
  return (
    <div className="card stack">
      <div className="row spread">
        <div className="stack tight">
          <h2>
            {plural(counts.exported, 'track')} exported{counts.failed > 0 && `, ${counts.failed} failed`}
          </h2>
          <p className="soft">
            {paid}{' '}
            {download && expires_at ? `The ZIP is kept ${describeRetention(expires_at)}.` : 'The ZIP has been removed.'}
          </p>
        </div>
        {download && (
          <Button variant="primary" large icon={Download} busy={saving.isPending} onClick={() => saving.mutate()}>
            Download ZIP · {formatBytes(download.size_bytes)}
          </Button>
        )}
      </div>
      <ErrorNotice error={saving.error} />
    </div>
  );
}

export function ExportPage(): ReactNode {
  const { id = '' } = useParams();
  const navigate = useNavigate();
  const [deleting, setDeleting] = useState(false);
  const query = useQuery({
    queryKey: ['export', id],
    queryFn: () => fetchExport(id),
    // Going back to an export that has been deleted must not show it again.
    gcTime: 0,
    refetchInterval: ({ state: { data } }) => data !== undefined && !isFinished(data) && POLL_MS,
  });
  const record = query.data;
  // Jobs are charged one by one, as they are booked.
  useEffect(refreshBalance, [record?.credits]);

  async function remove(): Promise<void> {
    await unwrap(api.DELETE('/v1/exports/{id}', pathOf(id)));
    await navigate('/karaoke', { replace: true });
    refreshBalance();
  }
  return (
    <Page
      title="Karaoke export"
      back={{ to: '/karaoke', label: 'Karaoke' }}
      lead={record && `${plural(trackCount(record), 'track')} · ${describeExport(record)}`}
      actions={
        record && (
          <Button icon={Trash2} onClick={() => setDeleting(true)}>
            Delete
          </Button>
        )
      }
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            {isFinished(loaded) ? <Outcome record={loaded} /> : <Running record={loaded} />}
            <TrackResults record={loaded} />
          </>
        )}
      </Loaded>
      {deleting && (
        <ConfirmDialog
          title="Delete this export?"
          confirmLabel="Delete for good"
          danger
          onConfirm={remove}
          onClose={() => setDeleting(false)}
        >
          <p>Its ZIP is removed. Your files and their stems stay in the library.</p>
        </ConfirmDialog>
      )}
    </Page>
  );
}
