import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { PurchasesService } from '../../billing/purchases.service.ts';
import { COST_KINDS, type FiguresDto, type MetricsDto } from './admin-metrics.dto.ts';
import { type Cost, CostsService } from './costs.service.ts';

const DAY_MS = 86_400_000;

type Percentiles = [p50: number, p95: number, p99: number];

/** In these rows, the day null stands for the whole period. */
interface JobFigures {
  day: string | null;
  completed: number;
  failed: number;
  cancelled: number;
  audio: number | null;
  wait: Percentiles | null;
  run: Percentiles | null;
}

const presentPercentiles = (values: Percentiles | null | undefined): FiguresDto['wait_seconds'] =>
  values ? { p50: values[0], p95: values[1], p99: values[2] } : null;

const total = (costs: Cost[], field: Exclude<keyof Cost, 'day' | 'kind'>): number =>
  costs.reduce((sum, cost) => sum + cost[field], 0);

@Injectable()
export class AdminMetricsService {
  constructor(
    private readonly costs: CostsService,
    private readonly database: Database,
    private readonly purchases: PurchasesService,
  ) {}

  async overLastDays(dayCount: number): Promise<MetricsDto> {
    const tomorrow = new Date((Math.floor(Date.now() / DAY_MS) + 1) * DAY_MS);
    const from = new Date(tomorrow.getTime() - dayCount * DAY_MS);
    const [jobs, costs, revenue, failures] = await Promise.all([
      this.jobFigures(from),
      this.costs.since(from),
      this.purchases.netRevenueByDay(from, tomorrow),
      this.failures(from),
    ]);

    const dayAt = (index: number): string => new Date(from.getTime() + index * DAY_MS).toISOString().slice(0, 10);
    const costsByDay = Map.groupBy(costs, ({ day }) => day);
    const today = costsByDay.get(dayAt(dayCount - 1)) ?? [];

    const figuresOf = (day: string | null): FiguresDto => {
      const row = jobs.find((candidate) => candidate.day === day);
      const all = day === null ? costs : (costsByDay.get(day) ?? []);
      const [stems, media] = [all.filter(({ kind }) => kind === 'stems'), all.filter(({ kind }) => kind !== 'stems')];
      const takings = revenue.days.filter((candidate) => day === null || candidate.day === day);
      return {
        completed: row?.completed ?? 0,
        failed: row?.failed ?? 0,
        cancelled: row?.cancelled ?? 0,
        audio_seconds: row?.audio ?? 0,
        wait_seconds: presentPercentiles(row?.wait),
        run_seconds: presentPercentiles(row?.run),
        compute_seconds: total(stems, 'seconds'),
        compute_cost_cents: total(stems, 'computeCents'),
        media_seconds: total(media, 'seconds'),
        media_cost_cents: total(media, 'computeCents'),
        storage_bytes: total(day === null ? today : all, 'bytes'),
        storage_cost_cents: total(all, 'storageCents'),
        cost_cents: total(all, 'computeCents') + total(all, 'storageCents'),
        revenue_cents: takings.reduce((sum, { netCents }) => sum + netCents, 0),
      };
    };
    const days = Array.from({ length: dayCount }, (_, index) => ({ day: dayAt(index), ...figuresOf(dayAt(index)) }));
    const byKind = COST_KINDS.map((kind) => {
      const isOwn = (cost: Cost): boolean => cost.kind === kind;
      const own = costs.filter(isOwn);
      return {
        kind,
        compute_seconds: total(own, 'seconds'),
        compute_cost_cents: total(own, 'computeCents'),
        storage_bytes: total(today.filter(isOwn), 'bytes'),
        storage_cost_cents: total(own, 'storageCents'),
      };
    });
    return { currency: revenue.currency, totals: figuresOf(null), days, costs: byKind, failures };
  }

  private jobFigures(from: Date): Promise<JobFigures[]> {
    return this.database.client.$queryRaw`
      SELECT to_char(finished_at, 'YYYY-MM-DD') AS day,
             count(*) FILTER (WHERE job.status = 'completed')::int AS completed,
             count(*) FILTER (WHERE job.status = 'failed')::int AS failed,
             count(*) FILTER (WHERE job.status = 'cancelled')::int AS cancelled,
             sum(COALESCE(selected_seconds, duration_seconds)) FILTER (WHERE job.status = 'completed') AS audio,
             percentile_cont(ARRAY[0.5, 0.95, 0.99])
               WITHIN GROUP (ORDER BY date_part('epoch', started_at - job.created_at)) AS wait,
             percentile_cont(ARRAY[0.5, 0.95, 0.99])
               WITHIN GROUP (ORDER BY date_part('epoch', finished_at - started_at))
               FILTER (WHERE job.status = 'completed') AS run
      FROM separation_jobs job JOIN media_assets asset ON asset.id = job.asset_id
      WHERE finished_at >= ${from}
      GROUP BY ROLLUP (1)`;
  }

  private failures(from: Date): Promise<MetricsDto['failures']> {
    return this.database.client.$queryRaw`
      SELECT error_code, count(*)::int AS count FROM separation_jobs
      WHERE status = 'failed' AND finished_at >= ${from} GROUP BY 1 ORDER BY 2 DESC, 1`;
  }
}
