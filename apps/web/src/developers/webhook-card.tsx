import { useMutation } from '@tanstack/react-query';
import { Send, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, Badge, Button, ConfirmDialog, ErrorNotice, plural, refreshAll } from '#ui';
import { GraceNote, RotateSecretButton } from './rotate-secret-button.tsx';

type Webhook = Schemas['Webhook'];

function Health({ webhook: { last_attempt_at, failure_count } }: { webhook: Webhook }): ReactNode {
  if (!last_attempt_at) return <Badge>Not used yet</Badge>;
  return failure_count > 0 ? (
    <Badge tone="bad">{plural(failure_count, 'failure')}</Badge>
  ) : (
    <Badge tone="good">Working</Badge>
  );
}

export function WebhookCard({ webhook }: { webhook: Webhook }): ReactNode {
  const { id, url, description, events, dialect, last_error } = webhook;
  const name = description ?? new URL(url).host;
  const params = { path: { id } };
  const [deleting, setDeleting] = useState(false);
  const test = useMutation({
    mutationFn: () => unwrap(api.POST('/v1/webhooks/{id}/test', { params })),
    onSuccess: refreshAll,
  });
  return (
    <li className="card row spread webhook-card">
      <div className="stack tight">
        <div className="row">
          <h3>{name}</h3>
          <Health webhook={webhook} />
          {dialect === 'stemsplit' && <Badge>StemSplit format</Badge>}
        </div>
        <code>{url}</code>
        <p className="soft small">{events.join(' · ')}</p>
        {last_error && <p className="small">Last attempt: {last_error}</p>}
        <GraceNote until={webhook.previous_secret_expires_at} />
        <ErrorNotice error={test.error} />
      </div>
      <div className="row">
        <Button icon={Send} aria-label={`Send test to ${name}`} busy={test.isPending} onClick={() => test.mutate()}>
          Send test
        </Button>
        <RotateSecretButton
          owner={name}
          rotate={(body) => unwrap(api.POST('/v1/webhooks/{id}/secret/rotate', { params, body }))}
        />
        <Button icon={Trash2} aria-label={`Delete ${name}`} onClick={() => setDeleting(true)} />
      </div>
      {deleting && (
        <ConfirmDialog
          title="Delete this webhook?"
          confirmLabel="Delete webhook"
          danger
          onConfirm={() => unwrap(api.DELETE('/v1/webhooks/{id}', { params })).then(refreshAll)}
          onClose={() => setDeleting(false)}
        >
          <p>
            <strong>{name}</strong> gets no more events. Its deliveries go too, also those still to be retried.
          </p>
        </ConfirmDialog>
      )}
    </li>
  );
}
