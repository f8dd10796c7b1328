import type { ReactNode } from 'react';
import { Notice, plural, SignInButton, useProfile } from '#ui';
import { usePricing } from './credit-queries.ts';

/** Says why a new user has had no sign-up credits. */
export function SignupNotice(): ReactNode {
  const { email, plan, signup_credits_withheld: reason } = useProfile();
  const credits = usePricing().data?.signup_credits;
  if (!reason || !credits || plan === 'paid') return null;
  if (reason === 'mailbox_used') {
    return <Notice>This mailbox has had its free credits with another account, so this one starts with none.</Notice>;
  }
  return (
    <Notice tone="warn" action={<SignInButton variant={undefined}>Sign in again</SignInButton>}>
      To get your {plural(credits, 'free credit')},{' '}
      {email ? (
        <>
          verify <strong>{email}</strong>
        </>
      ) : (
        'add a verified email'
      )}{' '}
      with the service that you sign in through. Then sign in again.
    </Notice>
  );
}
