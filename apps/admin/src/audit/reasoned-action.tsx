import { type ComponentProps, type ReactNode, useState } from 'react';
import { newIdempotencyKey } from '#client';
import { Button, ConfirmDialog, Field, refreshAll } from '#ui';

export interface Justification {
  reason: string;
  /** The same for every try in one dialog, so that pressing again after a lost answer cannot act twice. */
  header: { 'Idempotency-Key': string };
}

interface ReasonedActionProps {
  button: ComponentProps<typeof Button>;
  title: string;
  confirmLabel: string;
  danger?: boolean;
  onConfirm: (justification: Justification) => Promise<unknown>;
  children: ReactNode;
}

function ReasonDialog({
  onConfirm,
  children,
  ...dialog
}: Omit<ReasonedActionProps, 'button'> & { onClose: () => void }): ReactNode {
  const [reason, setReason] = useState('');
  const [key] = useState(newIdempotencyKey);
  return (
    <ConfirmDialog
      {...dialog}
      onConfirm={() => onConfirm({ reason, header: { 'Idempotency-Key': key } }).then(refreshAll)}
    >
      {children}
      <Field
        label="Reason"
        placeholder="For the audit log only"
        required
        pattern=".*\S.*"
        maxLength={500}
        value={reason}
        onChange={setReason}
      />
    </ConfirmDialog>
  );
}

/** A button for something that needs a reason and a confirmation. */
export function ReasonedAction({ button, ...dialog }: ReasonedActionProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)} />
      {open && <ReasonDialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
