import { Query } from '@nestjs/common';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import { type MetricsDto, type MetricsQuery, metricsQuerySchema, metricsSchema } from './admin-metrics.dto.ts';
import { AdminMetricsService } from './admin-metrics.service.ts';

@AdminController()
export class AdminMetricsController {
  constructor(private readonly metrics: AdminMetricsService) {}

  @Route('GET /v1/admin/metrics', {
    id: 'adminGetMetrics',
    access: 'admin',
    summary: 'Throughput, failures, waits, revenue and costs, by day',
    answers: { 200: { description: 'The figures.', schema: metricsSchema } },
  })
  get(@Query({ schema: metricsQuerySchema }) query: MetricsQuery): Promise<MetricsDto> {
    return this.metrics.overLastDays(query.days);
  }
}
