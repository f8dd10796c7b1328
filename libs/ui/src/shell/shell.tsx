import { onlineManager } from '@tanstack/react-query';
import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useSyncExternalStore } from 'react';
import { Link, NavLink, ScrollRestoration, useLocation } from 'react-router';
import { Badge } from '../components/feedback.tsx';
import { LogoMark } from '../components/logo.tsx';
import { ThemeButton } from './theme.tsx';

export interface NavigationItem {
  to: string;
  label: string;
  icon: LucideIcon;
}

interface ShellProps {
  /** Follows the name in the logo. */
  edition?: string;
  navigation?: NavigationItem[] | undefined;
  tools?: ReactNode;
  children: ReactNode;
}

const watchConnection = (listener: () => void): (() => void) => onlineManager.subscribe(listener);

export function Shell({ edition, navigation, tools, children }: ShellProps): ReactNode {
  const online = useSyncExternalStore(watchConnection, () => onlineManager.isOnline());
  const { pathname } = useLocation();
  return (
    <>
      <header>
        <a className="button primary skip-link" href="#content">
          Skip to content
        </a>
        <div role="status">
          {!online && <p className="offline">You are offline. Work continues when you are back.</p>}
        </div>
        <div className="masthead">
          <Link className="logo" to="/">
            <LogoMark />
            Stemhouse
            {edition && <Badge>{edition}</Badge>}
          </Link>
          {navigation && (
            <nav className="navigation" aria-label="Main">
              {navigation.map(({ to, label, icon: Icon }) => (
                <NavLink key={to} to={to} end={to === '/'}>
                  <Icon aria-hidden />
                  {label}
                </NavLink>
              ))}
            </nav>
          )}
          <ThemeButton />
          {tools}
        </div>
      </header>
      {/* The key starts each address afresh, also when two of them show the same kind of page. */}
      <main id="content" key={pathname} tabIndex={-1}>
        {children}
      </main>
      <ScrollRestoration />
    </>
  );
}
