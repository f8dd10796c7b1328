import { BookOpen, KeyRound, Webhook } from 'lucide-react';
import type { ReactNode } from 'react';
import { NavLink } from 'react-router';
import { Page } from '#ui';
import './developers.css';

/** The frame that the developers' pages share. */
export function DevelopersPage({ children }: { children: ReactNode }): ReactNode {
  const reference = (
    <a className="button" href="/docs">
      <BookOpen aria-hidden />
      API reference
    </a>
  );
  return (
    <Page
      title="Developers"
      lead="Use Stemhouse from your own code, with the same credits and library."
      actions={reference}
    >
      <nav className="developer-tabs" aria-label="Developers">
        <NavLink to="/developers" end>
          <KeyRound aria-hidden />
          API keys
        </NavLink>
        <NavLink to="/developers/webhooks">
          <Webhook aria-hidden />
          Webhooks
        </NavLink>
      </nav>
      {children}
    </Page>
  );
}
