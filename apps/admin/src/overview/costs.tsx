import type { ReactNode } from 'react';
import type { Schemas } from '#client';
import { type Column, formatBytes, formatMoney, formatSpan, Table } from '#ui';

type Metrics = Schemas['Metrics'];
type Cost = Metrics['costs'][number];

const KIND_NAMES: Record<Cost['kind'], string> = {
  stems: 'Separations',
  originals: 'Uploads',
  mixes: 'Mixes',
  packs: 'Sample packs',
  exports: 'Karaoke exports',
};

export function Costs({ metrics: { costs, currency } }: { metrics: Metrics }): ReactNode {
  const money = (cents: number): string =>
    cents > 0 && cents < 0.5 ? `< ${formatMoney(1, currency)}` : formatMoney(cents, currency);
  const columns: Column<Cost>[] = [
    { title: 'Kind', cell: ({ kind }) => KIND_NAMES[kind] },
    { title: 'Compute', numeric: true, cell: ({ compute_seconds }) => formatSpan(compute_seconds) },
    { title: 'Compute cost', numeric: true, cell: ({ compute_cost_cents }) => money(compute_cost_cents) },
    { title: 'Stored today', numeric: true, cell: ({ storage_bytes }) => formatBytes(storage_bytes) },
    { title: 'Storage cost', numeric: true, cell: ({ storage_cost_cents }) => money(storage_cost_cents) },
  ];
  return <Table label="Costs by kind" columns={columns} rows={costs} rowKey={({ kind }) => kind} />;
}
