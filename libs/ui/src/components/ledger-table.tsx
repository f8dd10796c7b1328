import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schemas } from '#client';
import { formatCount } from '../format.ts';
import { type Column, Moment, Table } from './data.tsx';
import { Badge } from './feedback.tsx';

type Entry = Schemas['LedgerEntry'];

const KINDS: Record<Entry['kind'], string> = {
  signup: 'Welcome',
  grant: 'Grant',
  purchase: 'Purchase',
  job_debit: 'Charge',
  job_refund: 'Refund',
  clawback: 'Reversal',
  clawback_reversal: 'Restored',
};

function Description({ job_id, filename, description }: Entry): ReactNode {
  if (!job_id) return description;
  const link = <Link to={`/jobs/${job_id}`}>{filename ?? description}</Link>;
  if (filename === null) return link;
  return (
    <>
      {link}
      <p className="soft small">{description}</p>
    </>
  );
}

const COLUMNS: Column<Entry>[] = [
  { title: 'Description', cell: (entry) => <Description {...entry} /> },
  { title: 'Kind', cell: ({ kind, amount }) => <Badge tone={amount > 0 ? 'good' : 'neutral'}>{KINDS[kind]}</Badge> },
  { title: 'When', cell: ({ created_at }) => <Moment at={created_at} /> },
  {
    title: 'Credits',
    numeric: true,
    cell: ({ amount }) => <strong>{(amount > 0 ? '+' : '−') + formatCount(Math.abs(amount))}</strong>,
  },
  { title: 'Balance', numeric: true, cell: ({ balance_after }) => formatCount(balance_after) },
];

export function LedgerTable({ entries }: { entries: Entry[] }): ReactNode {
  return <Table label="Credit history" columns={COLUMNS} rows={entries} rowKey={({ id }) => id} />;
}
