import type { ReactNode } from 'react';
import { Link, useRouteError } from 'react-router';
import { Empty, ErrorNotice } from '../components/feedback.tsx';
import { LogoMark } from '../components/logo.tsx';
import { Page } from './page.tsx';

export function Splash(): ReactNode {
  return (
    <div className="splash" role="status" aria-label="Loading">
      <LogoMark moving />
    </div>
  );
}

export function NotFoundPage(): ReactNode {
  const home = (
    <Link className="button primary" to="/">
      Go to the start
    </Link>
  );
  return (
    <Page title="Page not found">
      <Empty title="Nothing but silence" action={home}>
        The address may be mistyped, or what was here has been deleted.
      </Empty>
    </Page>
  );
}

export function CrashPage(): ReactNode {
  return (
    <main className="page">
      <Page title="Something went wrong" lead="Your files and credits are safe.">
        <ErrorNotice error={useRouteError()} onRetry={() => location.reload()} />
      </Page>
    </main>
  );
}
