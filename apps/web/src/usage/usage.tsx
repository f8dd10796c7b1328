import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import { api, Facts, formatBytes, formatDateTime, formatSpan, Loaded, Notice, Progress, Section } from '#ui';

type Usage = Schemas['Usage'];

function useUsage(): UseQueryResult<Usage> {
  return useQuery({ queryKey: ['usage'], queryFn: () => unwrap(api.GET('/v1/me/usage')) });
}

const describeStorage = (usage: Usage): string =>
  `${formatBytes(usage.storage_bytes)} of ${formatBytes(usage.storage_limit_bytes)}`;

function FullNotice({ usage }: { usage: Usage }): ReactNode {
  if (usage.storage_bytes < usage.storage_limit_bytes) return null;
  return (
    <Notice>Your storage is full. You keep all that you have. To add more, delete files, packs or exports.</Notice>
  );
}

function StorageCard({ usage }: { usage: Usage }): ReactNode {
  const { originals_bytes, uploads_bytes, packs_bytes, exports_bytes, videos_bytes } = usage.storage;
  return (
    <div className="card stack">
      <strong>{describeStorage(usage)} stored</strong>
      <Progress label="Storage used" fraction={Math.min(1, usage.storage_bytes / usage.storage_limit_bytes)} />
      <Facts
        facts={{
          'Your files': formatBytes(originals_bytes),
          'Sample packs': formatBytes(packs_bytes),
          'Karaoke exports': formatBytes(exports_bytes),
          'Videos and stem files': videos_bytes > 0 ? formatBytes(videos_bytes) : null,
          'Unfinished uploads': uploads_bytes > 0 ? formatBytes(uploads_bytes) : null,
        }}
      />
      <FullNotice usage={usage} />
      <p className="soft small">Stems and audio mixes do not count.</p>
    </div>
  );
}

function AllowancesCard({ usage }: { usage: Usage }): ReactNode {
  return (
    <div className="card stack">
      <strong>Processing time today</strong>
      <Facts
        facts={{
          'Exports, mixes and packs': `${formatSpan(usage.media_seconds)} of ${formatSpan(usage.media_limit_seconds)}`,
          'Refunded jobs': `${formatSpan(usage.refunded_seconds)} of ${formatSpan(usage.refunded_limit_seconds)}`,
          'Starts again': formatDateTime(usage.allowances_reset_at),
        }}
      />
    </div>
  );
}

export function UsageSection(): ReactNode {
  return (
    <Section title="Usage">
      <Loaded query={useUsage()}>
        {(usage) => (
          <div className="stack">
            <StorageCard usage={usage} />
            <AllowancesCard usage={usage} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}

/** For the page on which room is made. */
export function StorageLine(): ReactNode {
  const { data: usage } = useUsage();
  if (!usage?.storage_bytes) return null;
  return (
    <>
      <FullNotice usage={usage} />
      <p className="soft small">
        You store <Link to="/account">{describeStorage(usage)}</Link>.
      </p>
    </>
  );
}
