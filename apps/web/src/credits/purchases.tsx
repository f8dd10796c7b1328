import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, Badge, type Column, formatMoney, Moment, Paged, Section, Table, type Tone } from '#ui';

type Purchase = Schemas['Purchase'];

function standingOf({ status, refunded_cents, disputed_cents, refundable_cents }: Purchase): [Tone, string] {
  if (status === 'failed') return ['bad', 'Failed'];
  if (status !== 'paid') return ['busy', 'On its way'];
  if (disputed_cents > 0) return ['warn', 'Disputed'];
  if (refunded_cents === 0) return ['good', 'Paid'];
  return ['neutral', refundable_cents > 0 ? 'Partly refunded' : 'Refunded'];
}

/** Receipt links expire, so a plain click first has the service renew an old one. */
function ReceiptLink({ id, url }: { id: string; url: string }): ReactNode {
  const open = useMutation({
    mutationFn: () => unwrap(api.GET('/v1/billing/purchases/{id}', { params: { path: { id } } })),
    onSettled: (purchase) => location.assign(purchase?.receipt_url ?? url),
  });
  return (
    <a
      href={url}
      rel="noreferrer"
      onClick={(event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        open.mutate();
      }}
    >
      Receipt
    </a>
  );
}

const COLUMNS: Column<Purchase>[] = [
  { title: 'Pack', cell: ({ pack_name }) => pack_name },
  {
    title: 'Status',
    cell(purchase) {
      const [tone, text] = standingOf(purchase);
      return <Badge tone={tone}>{text}</Badge>;
    },
  },
  { title: 'When', cell: ({ paid_at, created_at }) => <Moment at={paid_at ?? created_at} /> },
  { title: 'Price', numeric: true, cell: ({ amount_cents, currency }) => formatMoney(amount_cents, currency) },
  {
    title: 'Receipt',
    hideTitle: true,
    cell: ({ id, receipt_url }) => receipt_url && <ReceiptLink id={id} url={receipt_url} />,
  },
];

/** Left out for someone who has bought nothing. */
export function Purchases(): ReactNode {
  return (
    <Paged
      queryKey={['purchases']}
      fetchPage={(cursor) => unwrap(api.GET('/v1/billing/purchases', { params: { query: { cursor } } }))}
      empty={null}
    >
      {(purchases) => (
        <Section title="Purchases">
          <Table label="Purchases" columns={COLUMNS} rows={purchases} rowKey={({ id }) => id} />
        </Section>
      )}
    </Paged>
  );
}
