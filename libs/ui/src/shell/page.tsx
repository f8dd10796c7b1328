import { ChevronLeft } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef } from 'react';
import { Link } from 'react-router';

interface PageProps {
  title: string;
  lead?: ReactNode;
  back?: { to: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

let firstPath: string | undefined = location.pathname;

/** Names the tab and, after a navigation, moves the focus to its heading, as loading a new document would. */
export function Page({ title, lead, back, actions, children }: PageProps): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (location.pathname === firstPath) return;
    firstPath = undefined;
    heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <div className="page stack">
      <title>{`${title} · Stemhouse`}</title>
      <header className="page-header">
        <div className="stack tight">
          {back && (
            <Link className="back-link small" to={back.to}>
              <ChevronLeft aria-hidden />
              {back.label}
            </Link>
          )}
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <div className="soft">{lead}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

export function Section({ title, actions, children }: Pick<PageProps, 'title' | 'actions' | 'children'>): ReactNode {
  const id = useId();
  return (
    <section className="stack" aria-labelledby={id}>
      <div className="row spread">
        <h2 id={id}>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}
