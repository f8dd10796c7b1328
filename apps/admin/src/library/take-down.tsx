import type { ReactNode } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, plural } from '#ui';
import { ReasonedAction } from '../audit/reasoned-action.tsx';
import { nameOf } from '../users/user-link.tsx';

export function TakeDown({ file }: { file: Schemas['AdminFile'] }): ReactNode {
  const { asset_id: id, filename, user, job_count, pack_count } = file;
  return (
    <ReasonedAction
      button={{ children: 'Take down', 'aria-label': `Take down ${filename}` }}
      title="Take this file down?"
      confirmLabel="Take down"
      danger
      onConfirm={({ reason }) =>
        unwrap(api.POST('/v1/admin/assets/{id}/takedown', { params: { path: { id } }, body: { reason } }))
      }
    >
      <p>
        <strong>{filename}</strong> is removed for good, with the stems of {plural(job_count, 'job')},{' '}
        {plural(pack_count, 'sample pack')} and every export that holds it.
      </p>
      <p>
        Its name is erased too, so name the work in the reason. Stemhouse does not tell <strong>{nameOf(user)}</strong>.
      </p>
    </ReasonedAction>
  );
}
