import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { unwrap } from '#client';
import { JOB_EVENTS, type JobEvent } from '#domain';
import { api, Button, ConfirmDialog, Field, refreshAll } from '#ui';
import { SecretDialog } from './secret-dialog.tsx';

interface NewWebhookDialogProps {
  onCreated: (secret: string) => void;
  onClose: () => void;
}

function NewWebhookDialog({ onCreated, onClose }: NewWebhookDialogProps): ReactNode {
  const [url, setUrl] = useState('');
  const [description, setDescription] = useState('');
  const [events, setEvents] = useState<JobEvent[]>([...JOB_EVENTS]);
  const toggle = (event: JobEvent): void =>
    setEvents(events.includes(event) ? events.filter((other) => other !== event) : [...events, event]);
  const create = async (): Promise<void> => {
    if (events.length === 0) throw new Error('Choose at least one event.');
    const body = { url, events, description: description.trim() || undefined };
    onCreated((await unwrap(api.POST('/v1/webhooks', { body }))).secret);
    void refreshAll();
  };
  return (
    <ConfirmDialog title="New webhook" confirmLabel="Add webhook" onConfirm={create} onClose={onClose}>
      <Field
        label="URL"
        type="url"
        placeholder="https://example.com/hooks/stems"
        required
        value={url}
        onChange={setUrl}
      />
      <Field label="Description" placeholder="Optional" maxLength={200} value={description} onChange={setDescription} />
      <fieldset className="event-choices">
        <legend className="eyebrow">Events</legend>
        {JOB_EVENTS.map((event) => (
          <label key={event}>
            <input type="checkbox" checked={events.includes(event)} onChange={() => toggle(event)} />
            <code>{event}</code>
          </label>
        ))}
      </fieldset>
    </ConfirmDialog>
  );
}

export function NewWebhookButton(): ReactNode {
  const [asking, setAsking] = useState(false);
  const [secret, setSecret] = useState<string>();
  return (
    <>
      <Button variant="primary" icon={Plus} onClick={() => setAsking(true)}>
        New webhook
      </Button>
      {asking && <NewWebhookDialog onCreated={setSecret} onClose={() => setAsking(false)} />}
      {secret && !asking && (
        <SecretDialog title="Its signing secret" secret={secret} onClose={() => setSecret(undefined)}>
          Copy it now: it is not shown again. Your server needs it to check that a delivery came from us.
        </SecretDialog>
      )}
    </>
  );
}
