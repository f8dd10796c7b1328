import { useQuery } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useSearchParams } from 'react-router';
import { type Schemas, unwrap } from '#client';
import { api, Button, ErrorNotice, Notice, plural, POLL_MS, refreshAll, type Tone } from '#ui';

function describePurchase({ status, credits }: Schemas['Purchase'], cancelled: boolean): [Tone, string] {
  if (status === 'paid') return ['good', `Thank you. ${plural(credits, 'credit')} added to your balance.`];
  if (status === 'processing') return ['busy', 'Your payment is on its way. The credits are added when it arrives.'];
  if (status === 'open' && !cancelled) return ['busy', 'Confirming your payment…'];
  return [
    'warn',
    `${status === 'failed' ? 'The payment failed' : 'Checkout was not completed'}. You were not charged.`,
  ];
}

/** Says how checkout ended, by the service's record and not by what the address claims. */
export function CheckoutResult(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const id = parameters.get('purchase_id') ?? '';
  const cancelled = parameters.get('checkout') === 'cancelled';
  const {
    data: purchase,
    error,
    refetch,
  } = useQuery({
    queryKey: ['purchase', id],
    queryFn: () => unwrap(api.GET('/v1/billing/purchases/{id}', { params: { path: { id } } })),
    enabled: id !== '',
    refetchInterval: ({ state }) => state.data && describePurchase(state.data, cancelled)[0] === 'busy' && POLL_MS,
  });
  const paid = purchase?.status === 'paid';
  useEffect(() => {
    if (paid) void refreshAll();
  }, [paid]);

  if (!purchase) return <ErrorNotice error={error} onRetry={refetch} />;
  const [tone, text] = describePurchase(purchase, cancelled);
  const dismiss = (
    <Button variant="quiet" icon={X} aria-label="Dismiss" onClick={() => setParameters({}, { replace: true })} />
  );
  return (
    <Notice tone={tone} action={dismiss}>
      {text}
    </Notice>
  );
}
