import { CornerDownRight, FileText, FileX, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName, DETAIL_NAMES, type ExportFormat, parseTrackNumber, showsGraphics } from '#domain';
import { Badge, Button, capitalise, formatClock } from '#ui';
import { PickButton } from './pick-button.tsx';
import type { PickedFile } from './picked-files.ts';
import type { PileStore } from './pile-store.ts';
import type { Row } from './plan-pile.ts';

interface TrackTableProps {
  rows: Row[];
  format: ExportFormat;
  store: PileStore;
  onLyrics: (files: PickedFile[], trackId: string) => void;
}

type RowProps = Omit<TrackTableProps, 'rows'> & { row: Row };

const labelOf = ({ audio: { path, stem } }: Row): string => baseName(path) + (stem ? ` · ${stem.name}` : '');

function Source({ row }: { row: Row }): ReactNode {
  const { audio, plan, error } = row;
  const { asset, percentSent } = audio;
  const transfer = percentSent === undefined ? 'Waiting' : percentSent < 100 ? `Uploading ${percentSent}%` : 'Checking';
  const extensions = plan?.files.map((file) => file.slice(plan.name.length)).join(' + ');
  return (
    <div className="stack tight">
      <span>
        <strong>{labelOf(row)}</strong>{' '}
        {asset ? (
          <span className="soft small number">{formatClock(asset.duration_seconds ?? 0)}</span>
        ) : (
          !error && <Badge tone="busy">{transfer}</Badge>
        )}
      </span>
      {plan && (
        <span className="planned-name small soft">
          <CornerDownRight aria-label="becomes" />
          <span>
            {plan.name}
            {extensions}
          </span>
        </span>
      )}
      {[error, ...(plan?.warnings ?? []), ...(asset?.warnings ?? [])].filter(Boolean).map((text) => (
        <span key={text} className="small toned" data-tone={text === error ? 'bad' : 'warn'}>
          {text}
        </span>
      ))}
    </div>
  );
}

function Picture({ row, format, store, onLyrics }: RowProps): ReactNode {
  const { audio, graphics, lyrics } = row;
  const fallback = format === 'mp4' ? 'Video or title' : 'Title card';
  const shown = lyrics ? 'Lyrics' : (graphics ?? audio.asset?.has_graphics) ? 'CD+G' : undefined;
  return (
    <div className="picture" title={lyrics?.path ?? graphics?.path}>
      <Badge tone={shown ? 'good' : 'neutral'}>{shown ?? fallback}</Badge>
      {lyrics?.forTrack ? (
        <Button
          variant="quiet"
          icon={FileX}
          aria-label={`Remove the lyrics of ${labelOf(row)}`}
          onClick={() => store.remove([lyrics.id])}
        />
      ) : (
        <PickButton
          variant="quiet"
          icon={FileText}
          aria-label={`Choose lyrics for ${labelOf(row)}`}
          picks={{ accept: '.lrc,.elrc,.txt' }}
          onPick={(files) => onLyrics(files, audio.id)}
        />
      )}
    </div>
  );
}

function TrackRow(props: RowProps): ReactNode {
  const { row, format, store } = props;
  const { id, edits = {} } = row.audio;
  return (
    <tr>
      <td>
        <Source row={row} />
      </td>
      {DETAIL_NAMES.map((name) => (
        <td key={name} data-label={capitalise(name)} data-detail={name}>
          {row.plan && (
            <input
              className="input"
              aria-label={`${capitalise(name)} of ${labelOf(row)}`}
              aria-invalid={name === 'track' && !!edits.track && parseTrackNumber(edits.track) === undefined}
              inputMode={name === 'track' ? 'numeric' : undefined}
              maxLength={255}
              autoComplete="off"
              placeholder={name === 'title' ? row.plan.details.title : undefined}
              value={edits[name] ?? row.plan.details[name] ?? ''}
              onChange={({ target }) => store.update(id, { edits: { ...edits, [name]: target.value } })}
            />
          )}
        </td>
      ))}
      {showsGraphics(format) && (
        <td data-label="Shows">
          <Picture {...props} />
        </td>
      )}
      <td className="number">
        <Button
          variant="quiet"
          icon={X}
          aria-label={`Remove ${labelOf(row)}`}
          onClick={() => store.remove(row.ownIds)}
        />
      </td>
    </tr>
  );
}

export function TrackTable({ rows, ...shared }: TrackTableProps): ReactNode {
  const titles = ['File', ...DETAIL_NAMES.map(capitalise), ...(showsGraphics(shared.format) ? ['Shows'] : [])];
  return (
    <div className="card flush">
      <table className="table track-table" aria-label="Tracks">
        <thead>
          <tr>
            {titles.map((title) => (
              <th key={title} scope="col" className="eyebrow">
                {title}
              </th>
            ))}
            <th scope="col">
              <span className="visually-hidden">Remove</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <TrackRow key={row.audio.id} row={row} {...shared} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
