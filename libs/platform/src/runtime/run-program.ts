import { once } from 'node:events';
import type { z } from 'zod';
import { loadConfig } from '../config/load-config.ts';
import type { PlatformConfig } from '../config/platform-config.ts';
import { createLogger, describeError, type Logger } from '../logging/logger.ts';

export interface RunningProgram {
  port?: number;
  /** Resolves if the program finds that it cannot go on. It is then stopped, and exits with this error. */
  failed?: Promise<Error>;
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
    // Starting can take minutes, and until then there is nothing to hand back.
    const program = await Promise.race([start(config, logger), stopRequested.then(() => undefined)]);
    if (!program) process.exit(0);
    logger.info({ port: program.port }, 'Ready');
    if (process.connected) process.send?.({ type: 'ready', port: program.port });

    const failure = await Promise.race([
      stopRequested.then(() => undefined),
      ...(program.failed ? [program.failed] : []),
    ]);
    logger.info('Stopping');
    setTimeout(() => process.exit(1), STOP_LIMIT_MS);
    await program.stop();
    if (failure) throw failure;
    process.exit(0);
  } catch (error) {
    console.error(describeError(error));
    process.exit(1);
  }
}
