import { type ReactNode, useState } from 'react';
import { unwrap } from '#client';
import {
  api,
  Button,
  capitalise,
  ConfirmDialog,
  Facts,
  Field,
  formatBytes,
  formatDate,
  formatSpan,
  Page,
  Section,
  signOut,
  SignOutButton,
  useProfile,
} from '#ui';
import { useDraftStore } from '../uploads/use-drafts.ts';

function DeleteAccount(): ReactNode {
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

export function AccountPage(): ReactNode {
  const { email, name, plan, limits, created_at, is_admin } = useProfile();
  const actions = (
    <>
      {is_admin && (
        <a className="button" href="/admin">
          Admin dashboard
        </a>
      )}
      <SignOutButton>Sign out</SignOutButton>
    </>
  );
  return (
    <Page title="Account" lead={email ?? name} actions={actions}>
      <Section title="Plan">
        <div className="card stack">
          <Facts
            facts={{
              Plan: capitalise(plan),
              'Largest file': formatBytes(limits.max_upload_bytes),
              'Longest file': formatSpan(limits.max_duration_seconds),
              'Jobs at once': limits.max_unfinished_jobs,
              'Member since': formatDate(created_at),
            }}
          />
          {plan === 'free' && (
            <p className="soft small">Buying any pack of credits moves you to the paid plan and its higher limits.</p>
          )}
        </div>
      </Section>
      <Section title="Leaving">
        <DeleteAccount />
      </Section>
    </Page>
  );
}
