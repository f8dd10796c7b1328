import type { ReactNode } from 'react';
import type { Schemas } from '#client';
import { Badge, capitalise, type Column, formatMoney, Moment, plural, Table, type Tone } from '#ui';
import { RefundPurchase } from './money-actions.tsx';

type Purchase = Schemas['Purchase'];

/** The API's status stays `paid` after the money has gone back. */
function standingOf({ status, amount_cents, refunded_cents, disputed_cents }: Purchase): [label: string, tone: Tone] {
  if (disputed_cents > 0) return ['Disputed', 'bad'];
  if (refunded_cents > 0) return [refunded_cents < amount_cents ? 'Partly refunded' : 'Refunded', 'warn'];
  return [capitalise(status), status === 'paid' ? 'good' : 'neutral'];
}

const COLUMNS: Column<Purchase>[] = [
  { title: 'Pack', cell: ({ pack_name, credits }) => `${pack_name}, ${plural(credits, 'credit')}` },
  {
    title: 'Status',
    wide: true,
    cell(purchase) {
      const [label, tone] = standingOf(purchase);
      return <Badge tone={tone}>{label + (purchase.checkout_mode === 'live' ? '' : ' (test)')}</Badge>;
    },
  },
  { title: 'When', wide: true, cell: ({ created_at }) => <Moment at={created_at} /> },
  { title: 'Amount', numeric: true, cell: ({ amount_cents, currency }) => formatMoney(amount_cents, currency) },
  { title: 'Refunded', numeric: true, cell: ({ refunded_cents, currency }) => formatMoney(refunded_cents, currency) },
  { title: 'Disputed', numeric: true, cell: ({ disputed_cents, currency }) => formatMoney(disputed_cents, currency) },
  {
    title: 'Actions',
    hideTitle: true,
    cell: (purchase) =>
      purchase.refundable_cents > 0 && <RefundPurchase key={purchase.refundable_cents} purchase={purchase} />,
  },
];

export function PurchaseTable({ purchases }: { purchases: Purchase[] }): ReactNode {
  return <Table label="Purchases" columns={COLUMNS} rows={purchases} rowKey={({ id }) => id} />;
}
