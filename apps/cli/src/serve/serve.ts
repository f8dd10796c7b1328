import { once } from 'node:events';
import {
  DEFAULT_PORT,
  isServiceVariable,
  LocalStackError,
  startLocalService,
  type LocalService,
  type LocalServiceOptions,
} from '#local';
import { EXIT } from '../exit-codes.ts';
import { stopSignal } from '../stop-signal.ts';

type ServeOptions = Pick<LocalServiceOptions, 'dataDirectory' | 'port'>;

function greeting({ url, port, announcementPath, logDirectory }: LocalService, options: ServeOptions): string {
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
export async function serve(options: ServeOptions): Promise<number> {
  const signal = stopSignal();
  // The launcher was killed before anything here was listening for that.
  if (process.send && !process.connected) return EXIT.ok;
  // The migration runs in this process, and its Postgres client would obey PGSSLMODE and the like.
  for (const name of Object.keys(process.env).filter(isServiceVariable)) Reflect.deleteProperty(process.env, name);

  try {
    console.error('Starting Stemhouse…');
    const service = await startLocalService({ ...options, signal, onNotice: (text) => console.error(text) });
    console.log(greeting(service, options));
    if (!signal.aborted) await once(signal, 'abort');
    console.error('Stopping…');
    await service.stop();
    return EXIT.ok;
  } catch (error) {
    if (signal.aborted && error === signal.reason) return EXIT.ok;
    if (!(error instanceof LocalStackError)) throw error;
    console.error(error.message);
    return EXIT.failed;
  }
}
