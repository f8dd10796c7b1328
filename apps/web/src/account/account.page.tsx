import type { ReactNode } from 'react';
import { capitalise, Facts, formatBytes, formatDate, formatSpan, Page, Section, SignOutButton, useProfile } from '#ui';
import { UsageSection } from '../usage/usage.tsx';
import { DeleteAccount, DownloadData, SignOutEverywhere } from './account-actions.tsx';
import './account.css';

export function AccountPage(): ReactNode {
  const { subject, email, email_verified, name, plan, limits, created_at, is_admin } = useProfile();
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
      <UsageSection />
      <Section title="Sign-in">
        <div className="card sign-in-facts">
          <Facts
            facts={{
              Email: email && `${email}${email_verified ? '' : ' (not verified)'}`,
              'Id at your provider': <code>{subject}</code>,
            }}
          />
        </div>
        <SignOutEverywhere />
      </Section>
      <Section title="Your data">
        <DownloadData />
      </Section>
      <Section title="Leaving">
        <DeleteAccount />
      </Section>
    </Page>
  );
}
