import { once } from 'node:events';
import { LocalStackError } from '../system/errors.ts';
import { isServiceVariable } from './environment.ts';
import { DEFAULT_PORT, startLocalService, type LocalService, type LocalServiceOptions } from './local-service.ts';

type ForegroundOptions = Pick<LocalServiceOptions, 'dataDirectory' | 'port'>;

/** Aborts at the first request to stop. Later ones are ignored, since a launcher passes Ctrl-C on a second time. */
function stopSignal(): AbortSignal {
  const stopping = new AbortController();
  // 'disconnect' means that the launcher was killed.
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, () => stopping.abort());
  if (process.send && !process.connected) stopping.abort();
  // Listening for 'disconnect' would otherwise keep this process alive after the service has stopped.
  process.channel?.unref();
  // A closed terminal must not cut the shutdown short.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  return stopping.signal;
}

function greeting({ url, port, announcementPath, logDirectory }: LocalService, options: ForegroundOptions): string {
  const moved = options.port === undefined && port !== DEFAULT_PORT ? ` (port ${DEFAULT_PORT} was taken)` : '';
  return [
    `Stemhouse is running at ${url}${moved}`,
    '',
    `  API reference  ${url}/docs`,
    `  API keys       ${announcementPath}`,
    `  Logs           ${logDirectory}`,
    '',
    'Press Ctrl-C to stop. Your data will be here next time.',
  ].join('\n');
}

/** Runs the service as this process's one job until it is told to stop. Resolves to the exit code. */
export async function serveInForeground(options: ForegroundOptions): Promise<number> {
  const signal = stopSignal();
  // The migration runs in this process, and its Postgres client would obey PGSSLMODE and the like.
  for (const name of Object.keys(process.env).filter(isServiceVariable)) Reflect.deleteProperty(process.env, name);

  try {
    console.error('Starting Stemhouse…');
    const service = await startLocalService({ ...options, signal, onNotice: (text) => console.error(text) });
    console.log(greeting(service, options));
    if (!signal.aborted) await once(signal, 'abort');
    console.error('Stopping…');
    await service.stop();
    return 0;
  } catch (error) {
    if (signal.aborted && error === signal.reason) return 0;
    if (!(error instanceof LocalStackError)) throw error;
    console.error(error.message);
    return 1;
  }
}
