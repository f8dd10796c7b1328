import { Gift, HandCoins, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isFinished, type Schemas, unwrap } from '#client';
import { api, Field, formatMoney, minorUnitsPerMajor, Notice, plural } from '#ui';
import { nameOf } from '../users/user-link.tsx';
import { ReasonedAction } from '../audit/reasoned-action.tsx';

export function RefundJob({ job }: { job: Schemas['AdminJobDetail'] }): ReactNode {
  const credits = plural(job.credits, 'credit');
  return (
    <ReasonedAction
      button={{ children: 'Refund', variant: 'primary', icon: Undo2 }}
      title="Refund this job?"
      confirmLabel={`Refund ${credits}`}
      onConfirm={({ reason, header }) =>
        unwrap(api.POST('/v1/admin/refunds', { params: { header }, body: { job_id: job.job_id, reason } }))
      }
    >
      <p>
        <strong>{nameOf(job.user)}</strong> gets {credits} back
        {isFinished(job) ? ' and keeps any stems' : ', and the job is cancelled'}. This cannot be undone.
      </p>
    </ReasonedAction>
  );
}

export function RefundPurchase({ purchase }: { purchase: Schemas['Purchase'] }): ReactNode {
  const { id, currency, refundable_cents, pack_name } = purchase;
  const unit = minorUnitsPerMajor(currency);
  const [amount, setAmount] = useState(String(refundable_cents / unit));
  const amount_cents = Math.round(Number(amount) * unit);
  return (
    <ReasonedAction
      button={{ children: 'Refund', 'aria-label': `Refund ${pack_name}` }}
      title="Refund this purchase?"
      confirmLabel={`Refund ${formatMoney(amount_cents, currency)}`}
      onConfirm={({ reason, header }) =>
        unwrap(api.POST('/v1/admin/refunds', { params: { header }, body: { purchase_id: id, amount_cents, reason } }))
      }
    >
      <p>
        The money goes back to the buyer, and the credits it bought are taken back, even if that leaves the balance
        below zero.
      </p>
      <Field
        label={`Amount in ${currency.toUpperCase()}`}
        type="number"
        required
        min={1 / unit}
        step={1 / unit}
        max={refundable_cents / unit}
        value={amount}
        onChange={setAmount}
      />
    </ReasonedAction>
  );
}

export function GrantCredits({ user }: { user: Schemas['AdminUser'] }): ReactNode {
  const [typed, setTyped] = useState('');
  const credits = Number(typed);
  return (
    <ReasonedAction
      button={{ children: 'Grant credits', variant: 'primary', icon: Gift }}
      title="Grant credits"
      confirmLabel={credits > 0 ? `Grant ${plural(credits, 'credit')}` : 'Grant'}
      onConfirm={({ reason, header }) =>
        unwrap(api.POST('/v1/admin/grants', { params: { header }, body: { user_id: user.id, credits, reason } }))
      }
    >
      <p>
        <strong>{nameOf(user)}</strong> has {plural(user.balance, 'credit')}.
      </p>
      <Field label="Credits" type="number" required min={1} max={100_000} value={typed} onChange={setTyped} />
    </ReasonedAction>
  );
}

export function TakeBackCredits({ user }: { user: Schemas['AdminUser'] }): ReactNode {
  const [typed, setTyped] = useState('');
  const credits = Number(typed);
  const debt = credits > 0 ? Math.max(0, credits - user.balance) : 0;
  return (
    <ReasonedAction
      button={{ children: 'Take back', icon: HandCoins }}
      title="Take credits back"
      confirmLabel={credits > 0 ? `Take back ${plural(credits, 'credit')}` : 'Take back'}
      danger
      onConfirm={({ reason, header }) => {
        const body = { user_id: user.id, credits, allow_debt: debt > 0, reason };
        return unwrap(api.POST('/v1/admin/clawbacks', { params: { header }, body }));
      }}
    >
      <p>
        <strong>{nameOf(user)}</strong> has {plural(user.balance, 'credit')}. No money is returned: for that, refund a
        purchase.
      </p>
      <Field label="Credits" type="number" required min={1} max={100_000} value={typed} onChange={setTyped} />
      {debt > 0 && (
        <Notice tone="warn">They will owe {plural(debt, 'credit')}, and can start no job until that is paid.</Notice>
      )}
    </ReasonedAction>
  );
}
