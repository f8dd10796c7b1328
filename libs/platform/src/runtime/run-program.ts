import { once } from 'node:events';
import type { z } from 'zod';
import { loadConfig } from '../config/load-config.ts';
import type { PlatformConfig } from '../config/platform-config.ts';
import { createLogger, describeError, type Logger } from '../logging/logger.ts';

export interface RunningProgram {
  port?: number;
  stop: () => Promise<void>;
}

/** Under the 30 s that ECS allows between SIGTERM and SIGKILL. */
const STOP_LIMIT_MS = 25_000;

/** The life of a long-running program: validate the environment, start, wait for a stop request, stop, exit. */
export async function runProgram<Config extends PlatformConfig>(
  name: string,
  schema: z.ZodType<Config>,
  start: (config: Config, logger: Logger) => Promise<RunningProgram>,
): Promise<never> {
  const stopping = new AbortController();
  const stopRequested = once(stopping.signal, 'abort');
  // 'disconnect' means that a supervising parent has gone.
  for (const event of ['SIGTERM', 'SIGINT', 'disconnect']) process.on(event, () => stopping.abort());
  if (process.send && !process.connected) stopping.abort();

  try {
    const config = loadConfig(schema, process.env);
    const logger = createLogger(name, config.LOG_LEVEL);
    const program = await start(config, logger);
    logger.info({ port: program.port }, 'Ready');
    if (process.connected) process.send?.({ type: 'ready', port: program.port });

    await stopRequested;
    logger.info('Stopping');
    setTimeout(() => process.exit(1), STOP_LIMIT_MS);
    await program.stop();
    process.exit(0);
  } catch (error) {
    console.error(describeError(error));
    process.exit(1);
  }
}
