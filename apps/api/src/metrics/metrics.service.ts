import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { Gauge, Histogram, Registry } from 'prom-client';
import { Database, OutboxTopic, queueBacklogs } from '#platform';

/** Prometheus metrics. The gauges read Postgres when scraped, so every replica reports the same values. */
@Injectable()
export class MetricsService implements OnModuleInit {
  constructor(
    private readonly registry: Registry,
    private readonly database: Database,
    private readonly http: HttpAdapterHost,
  ) {}

  onModuleInit(): void {
    this.timeRequests();
    this.gauge('stemhouse_tasks_waiting', 'Tasks waiting for a worker.', 'queue', async () =>
      (await queueBacklogs(this.database.client)).map(({ queue, waiting }) => [queue, waiting]),
    );
    this.gauge('stemhouse_oldest_wait_seconds', 'How long the oldest waiting task has waited.', 'queue', async () =>
      (await queueBacklogs(this.database.client)).map(({ queue, oldestWaitSeconds }) => [queue, oldestWaitSeconds]),
    );
    this.gauge('stemhouse_outbox_failing', 'Outbox rows whose delivery has failed.', 'topic', () =>
      Promise.all(
        Object.values(OutboxTopic).map(async (topic): Promise<[string, number]> => [
          topic,
          await this.database.client.outbox.count({ where: { topic, attempts: { gt: 1 } } }),
        ]),
      ),
    );
  }

  private timeRequests(): void {
    const durations = new Histogram({
      name: 'stemhouse_http_request_seconds',
      help: 'Time to answer a request.',
      labelNames: ['method', 'route', 'status'],
      buckets: [0.005, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 5, 30],
      registers: [this.registry],
    });
    this.http.httpAdapter.getInstance<FastifyInstance>().addHook('onResponse', (request, reply, done) => {
      // The route's pattern, not its path: ids would make a new series for every job.
      const labels = { method: request.method, route: request.routeOptions.url ?? 'unknown', status: reply.statusCode };
      durations.observe(labels, reply.elapsedTime / 1000);
      done();
    });
  }

  private gauge(name: string, help: string, label: string, read: () => Promise<[string, number][]>): void {
    const gauge: Gauge = new Gauge({
      name,
      help,
      labelNames: [label],
      registers: [this.registry],
      async collect(): Promise<void> {
        // When Postgres is away the series goes missing, and the other metrics are still served.
        const values = await read().catch(() => []);
        gauge.reset();
        for (const [key, value] of values) gauge.set({ [label]: key }, value);
      },
    });
  }
}
