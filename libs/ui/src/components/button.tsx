import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { LogoMark } from './logo.tsx';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'danger' | 'quiet' | undefined;
  large?: boolean;
  icon?: LucideIcon;
  /** Ignores clicks but, unlike `disabled`, keeps the focus. */
  busy?: boolean;
}

export function Button({ variant, large, icon: Icon, busy, children, className, ...rest }: ButtonProps): ReactNode {
  const classes = ['button', variant, large && 'large', children === undefined && 'icon', className];
  return (
    <button
      type="button"
      title={children === undefined ? rest['aria-label'] : undefined}
      {...rest}
      className={classes.filter(Boolean).join(' ')}
      aria-busy={busy}
      onClick={(event) => (busy ? event.preventDefault() : rest.onClick?.(event))}
    >
      {busy ? <LogoMark moving /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}
