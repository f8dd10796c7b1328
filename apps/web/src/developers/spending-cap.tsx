import { type ReactNode, useState } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, Badge, Button, ConfirmDialog, Field, formatCount, plural, refreshAll } from '#ui';

interface KeyProps {
  apiKey: Schemas['ApiKey'];
}

export const capOf = (typed: string): number | null => (typed === '' ? null : Number(typed));

export function CapField(field: { value: string; onChange: (value: string) => void }): ReactNode {
  return (
    <>
      <Field
        label="Spending cap, in credits"
        placeholder="No cap"
        type="number"
        min={0}
        max={1_000_000_000}
        {...field}
      />
      <p className="soft small">
        A key with a cap stops at that total, refunds aside. It cannot make keys, change caps or delete your account.
      </p>
    </>
  );
}

export function Spending({ apiKey: { credits_spent: spent, spending_cap: cap } }: KeyProps): ReactNode {
  if (cap === null) return formatCount(spent);
  return (
    <>
      {formatCount(spent)} of {formatCount(cap)} {spent >= cap && <Badge tone="warn">At its cap</Badge>}
    </>
  );
}

export function CapButton({ apiKey: { id, name, credits_spent, spending_cap } }: KeyProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const save = (cap: string): Promise<void> =>
    unwrap(api.PATCH('/v1/api-keys/{id}', { params: { path: { id } }, body: { spending_cap: capOf(cap) } })).then(
      refreshAll,
    );
  return (
    <>
      <Button aria-label={`Set cap of ${name}`} onClick={() => setTyped(String(spending_cap ?? ''))}>
        Set cap
      </Button>
      {typed !== undefined && (
        <ConfirmDialog
          title="Spending cap"
          confirmLabel="Save cap"
          onConfirm={() => save(typed)}
          onClose={() => setTyped(undefined)}
        >
          <p>
            <strong>{name}</strong> has spent {plural(credits_spent, 'credit')}, and that counts towards its cap.
          </p>
          <CapField value={typed} onChange={setTyped} />
        </ConfirmDialog>
      )}
    </>
  );
}
