import { useMutation } from '@tanstack/react-query';
import { LogOut } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Button } from '../components/button.tsx';
import { Dialog } from '../components/dialog.tsx';
import { Empty, ErrorNotice } from '../components/feedback.tsx';
import { Splash } from '../shell/fallbacks.tsx';
import { Page } from '../shell/page.tsx';
import { isSuspension, useOperatorLinks, useSession } from './queries.ts';
import { signOut, startSignIn } from './session.ts';

type ButtonProps = ComponentProps<typeof Button>;

function SessionButton({ action, ...button }: ButtonProps & { action: () => Promise<void> }): ReactNode {
  const { mutate, isPending, error, reset } = useMutation({ mutationFn: action });
  return (
    <>
      <Button {...button} busy={isPending} onClick={() => mutate()} />
      {error && (
        <Dialog title="That did not work" onClose={reset}>
          <ErrorNotice error={error} onRetry={mutate} />
        </Dialog>
      )}
    </>
  );
}

export function SignInButton({
  returnTo,
  children = 'Sign in',
  ...button
}: ButtonProps & { returnTo?: string }): ReactNode {
  return (
    <SessionButton variant="primary" {...button} action={() => startSignIn(returnTo)}>
      {children}
    </SessionButton>
  );
}

export function SignOutButton(button: ButtonProps): ReactNode {
  return <SessionButton icon={LogOut} {...button} action={signOut} />;
}

export function SignInPage(): ReactNode {
  return (
    <Page title="Sign in">
      <Empty title="This page needs an account" action={<SignInButton>Sign in to continue</SignInButton>}>
        You will come straight back here afterwards.
      </Empty>
    </Page>
  );
}

export function SuspendedPage(): ReactNode {
  const links = useOperatorLinks();
  const actions = (
    <div className="row">
      {links.support_url && (
        <a className="button primary" href={links.support_url}>
          Contact support
        </a>
      )}
      <SignOutButton>Sign out</SignOutButton>
    </div>
  );
  return (
    <Page title="Account suspended">
      <Empty title="This account is suspended" action={actions}>
        You cannot use Stemhouse or your API keys for now. Unfinished jobs were refunded, your credits are kept, and
        your files stay until they expire. Support can tell you why, and hear an appeal.
      </Empty>
    </Page>
  );
}

/** Stands in for an app until it is known who, if anyone, is signed in. */
export function SessionPending(): ReactNode {
  const { error, refetch } = useSession();
  if (!error) return <Splash />;
  if (isSuspension(error)) return <SuspendedPage />;
  return (
    <Page title="Stemhouse is not answering">
      <ErrorNotice error={error} onRetry={refetch} />
    </Page>
  );
}
