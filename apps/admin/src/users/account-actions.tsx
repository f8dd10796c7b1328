import { Ban, Layers } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, Segmented } from '#ui';
import { ReasonedAction } from '../audit/reasoned-action.tsx';
import { nameOf } from './user-link.tsx';

interface UserProps {
  user: Schemas['AdminUser'];
}

const PLAN_CHOICES = [
  { value: 'free', label: 'Free', hint: 'Until their next purchase. What they have stored stays.' },
  { value: 'paid', label: 'Paid', hint: 'Whatever becomes of their purchases.' },
  { value: 'purchases', label: 'By purchases', hint: 'Paid while they have a purchase that was not wholly reversed.' },
] as const;

export function SuspendUser({ user }: UserProps): ReactNode {
  const params = { path: { id: user.id } };
  return (
    <ReasonedAction
      button={{ children: 'Suspend', variant: 'danger', icon: Ban }}
      title="Suspend this account?"
      confirmLabel="Suspend"
      danger
      onConfirm={({ reason }) => unwrap(api.POST('/v1/admin/users/{id}/suspend', { params, body: { reason } }))}
    >
      <p>
        <strong>{nameOf(user)}</strong> is locked out at once, with every key. Unfinished work is cancelled and
        refunded. Credits stay, and files stay until they expire. You can restore the account later.
      </p>
    </ReasonedAction>
  );
}

export function RestoreUser({ user }: UserProps): ReactNode {
  const params = { path: { id: user.id } };
  return (
    <ReasonedAction
      button={{ children: 'Restore' }}
      title="Restore this account?"
      confirmLabel="Restore"
      onConfirm={({ reason }) => unwrap(api.POST('/v1/admin/users/{id}/restore', { params, body: { reason } }))}
    >
      <p>
        <strong>{nameOf(user)}</strong> can sign in again, and their keys work again. Cancelled work stays cancelled.
      </p>
    </ReasonedAction>
  );
}

export function ChangePlan({ user }: UserProps): ReactNode {
  const [chosen, setChosen] = useState<(typeof PLAN_CHOICES)[number]['value']>();
  const choice = chosen ?? (user.plan_set_by_hand ? user.plan : 'purchases');
  const plan = choice === 'purchases' ? null : choice;
  const params = { path: { id: user.id } };
  return (
    <ReasonedAction
      button={{ children: 'Change plan', icon: Layers }}
      title="Change the plan"
      confirmLabel="Change plan"
      onConfirm={({ reason }) => unwrap(api.POST('/v1/admin/users/{id}/plan', { params, body: { plan, reason } }))}
    >
      <p>
        <strong>{nameOf(user)}</strong> is on the {user.plan} plan.
      </p>
      <Segmented legend="Plan" choices={PLAN_CHOICES} value={choice} onChange={setChosen} />
    </ReasonedAction>
  );
}
