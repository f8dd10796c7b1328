import { ChevronRight, MicVocal } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { isFinished, type Schemas, unwrap } from '#client';
import { api, Badge, formatDateTime, Paged, plural, Section, StatusBadge } from '#ui';
import { describeKey, FORMAT_NAMES } from './export-form.ts';
import '../jobs/jobs.css';

type Summary = Schemas['ExportSummary'];

export const trackCount = ({ counts }: Summary): number => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** Such as `MP3+G · Vocals removed · 2 down`. */
export function describeExport({ options: { format, channels, key_semitones } }: Summary): string {
  const parts = [
    FORMAT_NAMES[format],
    channels === 'separate' && 'Vocals removed',
    key_semitones !== 0 && describeKey(key_semitones),
  ];
  return parts.filter(Boolean).join(' · ');
}

export function ExportList(): ReactNode {
  return (
    <Paged
      queryKey={['exports']}
      fetchPage={(cursor) => unwrap(api.GET('/v1/exports', { params: { query: { cursor } } }))}
      isChanging={(summary) => !isFinished(summary)}
      empty={null}
    >
      {(summaries) => (
        <Section title="Your exports">
          <ul className="card flush link-list">
            {summaries.map((summary) => (
              <li key={summary.export_id}>
                <Link to={`/karaoke/${summary.export_id}`}>
                  <span className="tile">
                    <MicVocal aria-hidden />
                  </span>
                  <span>
                    <strong className="truncate">
                      {plural(trackCount(summary), 'track')} · {describeExport(summary)}
                    </strong>
                    <span className="soft small truncate">{formatDateTime(summary.created_at)}</span>
                  </span>
                  <div className="state">
                    {summary.expired ? <Badge>Expired</Badge> : <StatusBadge status={summary.status} />}
                  </div>
                  <ChevronRight aria-hidden />
                </Link>
              </li>
            ))}
          </ul>
        </Section>
      )}
    </Paged>
  );
}
