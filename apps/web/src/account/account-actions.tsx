import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { unwrap } from '#client';
import { api, Button, ConfirmDialog, ErrorNotice, Field, saveLink, signOut } from '#ui';
import { useDraftStore } from '../uploads/use-drafts.ts';

/** Long enough for the browser to have begun saving. */
const OBJECT_URL_LIFETIME_MS = 60_000;

export function DownloadData(): ReactNode {
  const download = useMutation({
    async mutationFn() {
      const url = URL.createObjectURL(await unwrap(api.GET('/v1/me/data', { parseAs: 'blob' })));
      saveLink(url, 'stemhouse-account.json');
      setTimeout(() => URL.revokeObjectURL(url), OBJECT_URL_LIFETIME_MS);
    },
  });
  return (
    <>
      <div className="card row spread">
        <p className="soft">
          Your profile, credits, purchases, files and jobs as one JSON file. Audio is in your{' '}
          <Link to="/library">library</Link>.
        </p>
        <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
          Download my data
        </Button>
      </div>
      <ErrorNotice error={download.error} />
    </>
  );
}

export function SignOutEverywhere(): ReactNode {
  const [asking, setAsking] = useState(false);
  return (
    <div className="card row spread">
      <p className="soft">Left a browser signed in, or lost a device? End all your sessions at once.</p>
      <Button onClick={() => setAsking(true)}>Sign out everywhere</Button>
      {asking && (
        <ConfirmDialog
          title="Sign out everywhere?"
          confirmLabel="End all sessions"
          onConfirm={() => unwrap(api.DELETE('/v1/me/sessions')).then(signOut)}
          onClose={() => setAsking(false)}
        >
          <p>
            Every browser is signed out, this one too. Your <Link to="/developers">API keys</Link> keep working until
            you revoke them.
          </p>
        </ConfirmDialog>
      )}
    </div>
  );
}

export function DeleteAccount(): ReactNode {
  const [typed, setTyped] = useState<string>();
  const store = useDraftStore();
  const remove = async (): Promise<void> => {
    await unwrap(api.DELETE('/v1/me'));
    for (const { id } of store.list()) store.remove(id);
    await signOut();
  };
  return (
    <div className="card row spread">
      <p className="soft">Removes your files, stems, keys and personal details for good.</p>
      <Button onClick={() => setTyped('')}>Delete account</Button>
      {typed !== undefined && (
        <ConfirmDialog
          title="Delete your account?"
          confirmLabel="Delete for good"
          danger
          onConfirm={remove}
          onClose={() => setTyped(undefined)}
        >
          <p>
            Your files and stems cannot be brought back. The record of your credits is kept, so if you sign in again you
            get an empty account with the same balance.
          </p>
          <Field label="Type “delete” to confirm" required pattern="[Dd]elete" value={typed} onChange={setTyped} />
        </ConfirmDialog>
      )}
    </div>
  );
}
