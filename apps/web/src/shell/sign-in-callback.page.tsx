import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { describeError, Empty, finishSignIn, isSuspension, Page, SignInButton, Splash, SuspendedPage } from '#ui';

async function finishAndReturn(): Promise<null> {
  // A whole page load, because the way back may lead into the admin app.
  location.replace(await finishSignIn(new URLSearchParams(location.search)));
  return null;
}

export function SignInCallbackPage(): ReactNode {
  const { error } = useQuery({ queryKey: ['sign-in'], queryFn: finishAndReturn, retry: false, staleTime: 'static' });
  if (!error) return <Splash />;
  if (isSuspension(error)) return <SuspendedPage />;
  return (
    <Page title="Sign in">
      <Empty title="You are not signed in" action={<SignInButton returnTo="/">Try again</SignInButton>}>
        {describeError(error)}
      </Empty>
    </Page>
  );
}
