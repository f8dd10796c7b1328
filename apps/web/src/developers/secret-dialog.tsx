import { useMutation } from '@tanstack/react-query';
import { Check, Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Dialog, ErrorNotice } from '#ui';

interface SecretDialogProps {
  title: string;
  secret: string;
  note?: ReactNode;
  onClose: () => void;
  children: ReactNode;
}

export function SecretDialog({ title, secret, note, onClose, children }: SecretDialogProps): ReactNode {
  const copying = useMutation({ mutationFn: () => navigator.clipboard.writeText(secret) });
  return (
    <Dialog title={title} onClose={onClose}>
      <p>{children}</p>
      <pre>{secret}</pre>
      {note}
      <ErrorNotice error={copying.error} />
      <footer className="row">
        <Button icon={copying.isSuccess ? Check : Copy} onClick={() => copying.mutate()}>
          {copying.isSuccess ? 'Copied' : 'Copy'}
        </Button>
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      </footer>
    </Dialog>
  );
}
