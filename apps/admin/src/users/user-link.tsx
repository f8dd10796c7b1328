import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schemas } from '#client';

/** A deleted account has no email. */
export const nameOf = ({ id, email }: Schemas['UserRef']): string => email ?? `User …${id.slice(-8)}`;

export function UserLink({ user }: { user: Schemas['UserRef'] }): ReactNode {
  return <Link to={`/users/${user.id}`}>{nameOf(user)}</Link>;
}
