import { RefreshCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, type Choice, ConfirmDialog, Moment, refreshAll, Segmented } from '#ui';
import { SecretDialog } from './secret-dialog.tsx';

const DAY_SECONDS = 86_400;
const BOTH = 'Until then each delivery is signed with both, so your server can change over at any time.';
const GRACE_PERIODS: Choice<number>[] = [
  {
    value: 0,
    label: 'Now',
    hint: 'For a secret that has leaked. Your server refuses deliveries until it has the new one.',
  },
  { value: DAY_SECONDS, label: 'In a day', hint: BOTH },
  { value: 7 * DAY_SECONDS, label: 'In a week', hint: BOTH },
];

interface RotateSecretButtonProps {
  /** Whose secret it is, for screen readers. */
  owner: string;
  rotate: (body: { grace_seconds: number }) => Promise<{ secret: string }>;
}

export function RotateSecretButton({ owner, rotate }: RotateSecretButtonProps): ReactNode {
  const [graceSeconds, setGraceSeconds] = useState<number>();
  const [secret, setSecret] = useState<string>();
  const confirm = async (grace_seconds: number): Promise<void> => {
    setSecret((await rotate({ grace_seconds })).secret);
    void refreshAll();
  };
  return (
    <>
      <Button icon={RefreshCw} aria-label={`Rotate secret of ${owner}`} onClick={() => setGraceSeconds(DAY_SECONDS)}>
        Rotate secret
      </Button>
      {graceSeconds !== undefined && (
        <ConfirmDialog
          title="Replace this secret?"
          confirmLabel="Replace secret"
          onConfirm={() => confirm(graceSeconds)}
          onClose={() => setGraceSeconds(undefined)}
        >
          <Segmented
            legend="The old one stops"
            choices={GRACE_PERIODS}
            value={graceSeconds}
            onChange={setGraceSeconds}
          />
        </ConfirmDialog>
      )}
      {secret && graceSeconds === undefined && (
        <SecretDialog title="Your new secret" secret={secret} onClose={() => setSecret(undefined)}>
          Copy it now, and give it to the server that checks the signatures.
        </SecretDialog>
      )}
    </>
  );
}

export function GraceNote({ until }: { until: string | null }): ReactNode {
  if (!until) return null;
  return (
    <p className="soft small">
      The previous secret signs too until <Moment at={until} />.
    </p>
  );
}
