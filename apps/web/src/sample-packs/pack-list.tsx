import { ChevronRight, Drum } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { unwrap } from '#client';
import { api, Badge, formatDateTime, Paged, Progress, StatusBadge } from '#ui';
import { describeRetention } from '../library/asset-text.ts';
import { isUnfinished, type PackSummary } from './pack-queries.ts';
import { describePack } from './pack-text.ts';
import '../jobs/jobs.css';

function PackState({ pack }: { pack: PackSummary }): ReactNode {
  if (pack.status === 'processing') return <Progress label="Making the pack" fraction={pack.progress / 100} />;
  if (pack.status !== 'completed') return <StatusBadge status={pack.status} />;
  if (pack.expired || !pack.expires_at) return <Badge>Expired</Badge>;
  return <span className="soft small">Kept {describeRetention(pack.expires_at)}</span>;
}

/** All the user's packs, or those of one file, which are told apart by their dates. */
export function PackList({ assetId, empty }: { assetId?: string; empty: ReactNode }): ReactNode {
  return (
    <Paged
      queryKey={['sample-packs', assetId]}
      fetchPage={(cursor) => unwrap(api.GET('/v1/sample-packs', { params: { query: { asset_id: assetId, cursor } } }))}
      isChanging={isUnfinished}
      empty={empty}
    >
      {(packs) => (
        <ul className="card flush link-list">
          {packs.map((pack) => (
            <li key={pack.pack_id}>
              <Link to={`/sample-packs/${pack.pack_id}`}>
                <span className="tile">
                  <Drum aria-hidden />
                </span>
                <span>
                  <strong className="truncate">{assetId ? formatDateTime(pack.created_at) : pack.filename}</strong>
                  <span className="soft small truncate">{describePack(pack)}</span>
                </span>
                <div className="state">
                  <PackState pack={pack} />
                </div>
                <ChevronRight aria-hidden />
              </Link>
            </li>
          ))}
        </ul>
      )}
    </Paged>
  );
}
