import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { collectDefaultMetrics, type Registry } from 'prom-client';
import type { PlatformConfig } from '../config/platform-config.ts';

/** Metrics get a port of their own, which the load balancer never forwards to. */
export async function serveMetrics(registry: Registry, config: PlatformConfig): Promise<Server | undefined> {
  if (config.METRICS_PORT === undefined) return undefined;
  collectDefaultMetrics({ register: registry });
  const server = createServer((request, response) => {
    if (request.url !== '/metrics') {
      response.writeHead(404).end();
      return;
    }
    registry.metrics().then(
      (text) => response.writeHead(200, { 'content-type': registry.contentType }).end(text),
      () => response.writeHead(503).end(),
    );
  });
  await once(server.listen(config.METRICS_PORT, config.METRICS_HOST), 'listening');
  return server;
}
