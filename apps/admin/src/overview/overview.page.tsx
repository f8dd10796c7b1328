import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Schemas, unwrap } from '#client';
import type { CsvValue } from '#domain';
import {
  api,
  formatCount,
  formatMoney,
  formatSpan,
  Loaded,
  Page,
  Section,
  Segmented,
  Table,
  useQueryParameter,
} from '#ui';
import { ExportButton } from '../export/export-button.tsx';
import { Costs } from './costs.tsx';
import { type Day, DayChart } from './day-chart.tsx';

type Metrics = Schemas['Metrics'];

const PERIODS = [7, 30, 90].map((days) => ({ value: days, label: `${days} days` }));
const DEFAULT_DAYS = 30;

const fetchMetrics = (days: number): Promise<Metrics> =>
  unwrap(api.GET('/v1/admin/metrics', { params: { query: { days } } }));

const toRow = ({ wait_seconds, run_seconds, ...figures }: Day): Record<string, CsvValue> => ({
  ...figures,
  wait_seconds_p50: wait_seconds?.p50,
  wait_seconds_p95: wait_seconds?.p95,
  run_seconds_p50: run_seconds?.p50,
  run_seconds_p95: run_seconds?.p95,
});

function Headlines({ metrics: { totals, currency } }: { metrics: Metrics }): ReactNode {
  const { completed, failed, wait_seconds: wait } = totals;
  const failedPercent = Math.round((failed / (completed + failed)) * 1000) / 10;
  const headlines = [
    ['Jobs completed', formatCount(completed), `${formatSpan(totals.audio_seconds)} of audio`],
    [
      'Failure rate',
      completed + failed > 0 ? `${failedPercent}%` : '–',
      `${formatCount(failed)} failed, ${formatCount(totals.cancelled)} cancelled`,
    ],
    ['Median wait', wait ? formatSpan(wait.p50) : '–', wait ? `95% within ${formatSpan(wait.p95)}` : 'No job started'],
    ['Revenue', formatMoney(totals.revenue_cents, currency), `${formatMoney(totals.cost_cents, currency)} of costs`],
  ];
  return (
    <dl className="card headlines">
      {headlines.map(([label, figure, note]) => (
        <div key={label}>
          <dt className="eyebrow">{label}</dt>
          <dd className="figure">{figure}</dd>
          <dd className="soft small">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

function Charts({ metrics: { days, currency } }: { metrics: Metrics }): ReactNode {
  const percentileChart = (title: string, field: 'wait_seconds' | 'run_seconds'): ReactNode => (
    <DayChart
      title={title}
      days={days}
      format={(seconds) => `${formatCount(Math.round(seconds * 10) / 10)} s`}
      series={[
        { label: 'Median', colour: 'bass', value: (day) => day[field]?.p50 },
        { label: '95th percentile', colour: 'drums', value: (day) => day[field]?.p95 },
      ]}
    />
  );
  return (
    <div className="panels">
      <DayChart
        title="Jobs"
        stacked
        days={days}
        format={formatCount}
        series={[
          { label: 'Completed', colour: 'other', value: (day) => day.completed },
          { label: 'Cancelled', colour: 'none', value: (day) => day.cancelled },
          { label: 'Failed', colour: 'vocals', value: (day) => day.failed },
        ]}
      />
      <DayChart
        title="Revenue and costs"
        days={days}
        format={(cents) => formatMoney(cents, currency)}
        series={[
          { label: 'Revenue', colour: 'instrumental', value: (day) => day.revenue_cents },
          { label: 'Costs', colour: 'vocals', value: (day) => day.cost_cents },
        ]}
      />
      {percentileChart('Wait in the queue', 'wait_seconds')}
      {percentileChart('Run time', 'run_seconds')}
    </div>
  );
}

function Failures({ failures }: Pick<Metrics, 'failures'>): ReactNode {
  if (failures.length === 0) return <p className="card soft">No job failed in this period.</p>;
  return (
    <Table
      label="Failures by cause"
      rows={failures}
      rowKey={({ error_code }) => error_code}
      columns={[
        {
          title: 'Cause',
          cell: ({ error_code }) => (
            <Link to={`/jobs?${new URLSearchParams({ error_code }).toString()}`}>{error_code}</Link>
          ),
        },
        { title: 'Jobs', numeric: true, cell: ({ count }) => formatCount(count) },
      ]}
    />
  );
}

export function OverviewPage(): ReactNode {
  const [period, setPeriod] = useQueryParameter('days');
  const days = PERIODS.find(({ value }) => value === Number(period))?.value ?? DEFAULT_DAYS;
  const query = useQuery({
    queryKey: ['metrics', days],
    queryFn: () => fetchMetrics(days),
    placeholderData: keepPreviousData,
  });
  const actions = (
    <>
      <Segmented
        legend="Period"
        hideLegend
        choices={PERIODS}
        value={days}
        onChange={(value) => setPeriod(String(value))}
      />
      <ExportButton
        name="days"
        fetchPage={async () => ({ items: (await fetchMetrics(days)).days, next_cursor: null })}
        toRow={toRow}
      />
    </>
  );
  return (
    <Page title="Overview" lead="Days are in UTC. A job counts on the day it finished." actions={actions}>
      <Loaded query={query} rows={5}>
        {(metrics) => (
          <>
            <div className="stack">
              <Headlines metrics={metrics} />
              <Charts metrics={metrics} />
            </div>
            <Section title="Costs by kind">
              <Costs metrics={metrics} />
            </Section>
            <Section title="Failures by cause">
              <Failures failures={metrics.failures} />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
