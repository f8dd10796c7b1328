import { AudioLines, CodeXml, Coins, Drum, Library, MicVocal, UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Outlet, useLocation } from 'react-router';
import {
  formatCount,
  type NavigationItem,
  plural,
  SessionPending,
  Shell,
  SignInButton,
  SignInPage,
  useSession,
} from '#ui';
import { useBalance } from '../credits/credit-queries.ts';
import { LandingPage } from '../landing/landing.page.tsx';
import { DropAnywhere } from '../uploads/drop-anywhere.tsx';
import { SiteFooter } from './operator-links.tsx';
import { SignInCallbackPage } from './sign-in-callback.page.tsx';
import './layout.css';

const NAVIGATION: NavigationItem[] = [
  { to: '/', label: 'Separate', icon: AudioLines },
  { to: '/library', label: 'Library', icon: Library },
  { to: '/sample-packs', label: 'Drums', icon: Drum },
  { to: '/karaoke', label: 'Karaoke', icon: MicVocal },
  { to: '/credits', label: 'Credits', icon: Coins },
  { to: '/developers', label: 'Developers', icon: CodeXml },
];

function AccountTools(): ReactNode {
  const balance = useBalance();
  return (
    <>
      {balance !== undefined && (
        <Link className="button balance number" to="/credits" aria-label={`Balance: ${plural(balance, 'credit')}`}>
          <Coins aria-hidden />
          {formatCount(balance)}
        </Link>
      )}
      <Link className="button icon" to="/account" aria-label="Account" title="Account">
        <UserRound aria-hidden />
      </Link>
    </>
  );
}

export function Layout(): ReactNode {
  const { data: profile } = useSession();
  const { pathname } = useLocation();
  if (pathname === '/auth/callback')
    return (
      <Shell>
        <SignInCallbackPage />
        <SiteFooter />
      </Shell>
    );
  if (profile === undefined)
    return (
      <Shell>
        <SessionPending />
        <SiteFooter />
      </Shell>
    );
  if (profile === null) {
    return pathname === '/' ? (
      <Shell tools={<SignInButton />}>
        <LandingPage />
      </Shell>
    ) : (
      <Shell>
        <SignInPage />
        <SiteFooter />
      </Shell>
    );
  }
  return (
    <>
      <Shell navigation={NAVIGATION} tools={<AccountTools />}>
        <Outlet />
        <SiteFooter />
      </Shell>
      <DropAnywhere />
    </>
  );
}
