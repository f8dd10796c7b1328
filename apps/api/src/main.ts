import type { AddressInfo } from 'node:net';
import { Registry } from 'prom-client';
import { runProgram, serveMetrics } from '#platform';
import { apiConfigSchema } from './api-config.ts';
import { createApi } from './create-api.ts';

await runProgram('api', apiConfigSchema, async (config, logger) => {
  const app = await createApi(config, logger);
  await serveMetrics(app.get(Registry), config);
  await app.listen(config.PORT, config.HOST);
  const { port } = app.getHttpServer().address() as AddressInfo;
  return { port, stop: () => app.close() };
});
