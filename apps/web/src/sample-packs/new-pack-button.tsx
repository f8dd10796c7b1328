import { Drum } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { Button } from '#ui';

const NewPackDialog = lazy(async () => ({ default: (await import('./new-pack-dialog.tsx')).NewPackDialog }));

interface NewPackButtonProps {
  assetId: string;
  /** The job whose drums are offered. By default the file's latest that has some. */
  jobId?: string;
  variant?: 'primary';
}

export function NewPackButton({ variant, ...source }: NewPackButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant={variant} icon={Drum} onClick={() => setOpen(true)}>
        Make a sample pack
      </Button>
      <Suspense>{open && <NewPackDialog {...source} onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}
