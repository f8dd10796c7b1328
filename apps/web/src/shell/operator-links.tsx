import type { ReactNode } from 'react';
import { useOperatorLinks } from '#ui';

const LABELS = { terms_url: 'Terms', privacy_url: 'Privacy', support_url: 'Support' } as const;

/** A new tab, so that an upload or an edit in this one goes on. */
export function OutsideLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <a href={href} target={href.startsWith('mailto:') ? undefined : '_blank'} rel="noreferrer">
      {children}
    </a>
  );
}

/** Those that the operator has set. */
export function OperatorLinks(): ReactNode {
  const links = useOperatorLinks();
  return Object.entries(LABELS).map(([name, label]) => {
    const href = links[name as keyof typeof LABELS];
    return (
      href && (
        <OutsideLink key={name} href={href}>
          {label}
        </OutsideLink>
      )
    );
  });
}

export function SiteFooter(): ReactNode {
  if (!Object.values(useOperatorLinks()).some(Boolean)) return null;
  return (
    <footer className="site-footer row soft small">
      <OperatorLinks />
    </footer>
  );
}
