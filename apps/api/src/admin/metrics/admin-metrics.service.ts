import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import { PurchasesService } from '../../billing/purchases.service.ts';
import type { FiguresDto, MetricsDto } from './admin-metrics.dto.ts';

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

@Injectable()
export class AdminMetricsService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly purchases: PurchasesService,
  ) {}

  async overLastDays(dayCount: number): Promise<MetricsDto> {
    const tomorrow = new Date((Math.floor(Date.now() / DAY_MS) + 1) * DAY_MS);
    const from = new Date(tomorrow.getTime() - dayCount * DAY_MS);
    const [jobs, compute, revenue, failures] = await Promise.all([
      this.jobFigures(from),
      this.computeSeconds(from),
      this.purchases.netRevenueByDay(from, tomorrow),
      this.failures(from),
    ]);

    const figuresOf = (day: string | null): FiguresDto => {
      const row = jobs.find((candidate) => candidate.day === day);
      const computeSeconds = compute.find((candidate) => candidate.day === day)?.seconds ?? 0;
      const takings = revenue.days.filter((candidate) => day === null || candidate.day === day);
      return {
        completed: row?.completed ?? 0,
        failed: row?.failed ?? 0,
        cancelled: row?.cancelled ?? 0,
        audio_seconds: row?.audio ?? 0,
        wait_seconds: presentPercentiles(row?.wait),
        run_seconds: presentPercentiles(row?.run),
        compute_seconds: computeSeconds,
        compute_cost_cents: (computeSeconds / 3600) * this.config.COMPUTE_CENTS_PER_HOUR,
        revenue_cents: takings.reduce((sum, { netCents }) => sum + netCents, 0),
      };
    };
    const days = Array.from({ length: dayCount }, (_, index) => {
      const day = new Date(from.getTime() + index * DAY_MS).toISOString().slice(0, 10);
      return { day, ...figuresOf(day) };
    });
    return { currency: revenue.currency, totals: figuresOf(null), days, failures };
  }

  private jobFigures(from: Date): Promise<JobFigures[]> {
    return this.database.client.$queryRaw`
      SELECT to_char(finished_at, 'YYYY-MM-DD') AS day,
             count(*) FILTER (WHERE job.status = 'completed')::int AS completed,
             count(*) FILTER (WHERE job.status = 'failed')::int AS failed,
             count(*) FILTER (WHERE job.status = 'cancelled')::int AS cancelled,
             sum(coalesce(selected_seconds, duration_seconds)) FILTER (WHERE job.status = 'completed') AS audio,
             percentile_cont(ARRAY[0.5, 0.95, 0.99])
               WITHIN GROUP (ORDER BY date_part('epoch', started_at - job.created_at)) AS wait,
             percentile_cont(ARRAY[0.5, 0.95, 0.99])
               WITHIN GROUP (ORDER BY date_part('epoch', finished_at - started_at))
               FILTER (WHERE job.status = 'completed') AS run
      FROM separation_jobs job JOIN media_assets asset ON asset.id = job.asset_id
      WHERE finished_at >= ${from}
      GROUP BY ROLLUP (1)`;
  }

  private computeSeconds(from: Date): Promise<{ day: string | null; seconds: number | null }[]> {
    return this.database.client.$queryRaw`
      SELECT to_char(created_at, 'YYYY-MM-DD') AS day, sum(compute_seconds) AS seconds
      FROM usage_logs WHERE created_at >= ${from} GROUP BY ROLLUP (1)`;
  }

  private failures(from: Date): Promise<MetricsDto['failures']> {
    return this.database.client.$queryRaw`
      SELECT error_code, count(*)::int AS count FROM separation_jobs
      WHERE status = 'failed' AND finished_at >= ${from} GROUP BY 1 ORDER BY 2 DESC, 1`;
  }
}
