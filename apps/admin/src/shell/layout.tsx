import { AudioLines, ChartColumn, Library, ListOrdered, ScrollText, UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { Outlet } from 'react-router';
import type { Schemas } from '#client';
import { Empty, type NavigationItem, Page, SessionPending, Shell, SignInPage, SignOutButton, useSession } from '#ui';
import './admin.css';

const NAVIGATION: NavigationItem[] = [
  { to: '/', label: 'Overview', icon: ChartColumn },
  { to: '/queue', label: 'Queue', icon: ListOrdered },
  { to: '/jobs', label: 'Jobs', icon: AudioLines },
  { to: '/library', label: 'Library', icon: Library },
  { to: '/users', label: 'Users', icon: UsersRound },
  { to: '/audit', label: 'Audit', icon: ScrollText },
];

function Content({ profile }: { profile: Schemas['Profile'] | null | undefined }): ReactNode {
  if (profile === undefined) return <SessionPending />;
  if (profile === null) return <SignInPage />;
  if (profile.is_admin) return <Outlet />;
  return (
    <Page title="Admins only">
      <Empty
        title="This account is not an admin"
        action={
          <a className="button primary" href="/">
            Go to Stemhouse
          </a>
        }
      >
        You are signed in as {profile.email ?? profile.name}. Sign out to use another account.
      </Empty>
    </Page>
  );
}

export function Layout(): ReactNode {
  const { data: profile } = useSession();
  return (
    <Shell
      edition="Admin"
      navigation={profile?.is_admin ? NAVIGATION : undefined}
      tools={profile && <SignOutButton aria-label="Sign out" />}
    >
      <Content profile={profile} />
    </Shell>
  );
}
