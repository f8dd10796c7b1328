import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startLocalPayments } from '../payments/local-payments.ts';
import { startLocalSignIn } from '../sign-in/local-sign-in.ts';
import { LocalStackError } from '../system/errors.ts';
import { loopbackUrl, probePort } from '../system/loopback.ts';
import { supervise } from '../system/supervisor.ts';
import { allStarted, startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { LOCAL_USERS } from './local-users.ts';
import { logFileWriter } from './log-file.ts';
import { startProgram } from './program.ts';
import { webhookKeySettings } from './webhook-key.ts';

export interface ApplicationOptions {
  /** 0 for any free one. */
  port: number;
  dataDirectory: string;
  logDirectory: string;
  environment: NodeJS.ProcessEnv;
  onNotice?: (text: string) => void;
  signal?: AbortSignal;
}

export interface Application extends Stoppable {
  url: string;
  port: number;
}

const NAMES = { api: 'The API', worker: 'The worker' };

function superviseProgram(
  app: keyof typeof NAMES,
  environment: NodeJS.ProcessEnv,
  { logDirectory, onNotice, signal }: ApplicationOptions,
): Promise<Stoppable> {
  const name = NAMES[app];
  const script = fileURLToPath(new URL(`dist/apps/${app}/src/main.js`, import.meta.resolve('#package.json')));
  const onLog = logFileWriter(join(logDirectory, `${app}.log`));
  return supervise(
    name,
    (previous, stopping) =>
      startProgram({ name, script, environment, onLog, onNotice, signal: previous ? stopping : signal }),
    onNotice,
  );
}

/** Two programs cannot share METRICS_PORT, so the worker takes the next one up. */
function workerMetrics({ METRICS_PORT }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Number(METRICS_PORT) > 0 ? { METRICS_PORT: String(Number(METRICS_PORT) + 1) } : {};
}

/** Starts everything that needs to know the public URL. Rejects with EADDRINUSE if its port is taken. */
export function startApplication(options: ApplicationOptions): Promise<Application> {
  return startWithTeardown(async (teardown) => {
    const port = await probePort(options.port);
    const url = loopbackUrl(port);
    // A stand-in for an outside service starts here, through `teardown.adopt`, and adds its variables below.
    const signIn = await teardown.adopt(startLocalSignIn(url, options.dataDirectory, options.environment));
    const payments = await teardown.adopt(startLocalPayments(url, options));
    const environment = {
      ...options.environment,
      ...signIn.environment,
      ...payments.environment,
      ...(await webhookKeySettings(options.dataDirectory, options.environment)),
      PORT: String(port),
      PUBLIC_URL: url,
      ADMIN_EMAILS: [LOCAL_USERS.admin.email, options.environment.ADMIN_EMAILS].filter(Boolean).join(','),
      WORKER_QUEUES: 'separation,media',
    };
    const apiFailed = new AbortController();
    const api = superviseProgram('api', environment, options).catch(async (error: unknown) => {
      // The worker can take a while to load its model, and there is no point in waiting for that now.
      apiFailed.abort();
      // Another instance may have taken the port while the API was loading.
      if (error instanceof LocalStackError) await probePort(port);
      throw error;
    });
    const signal = AbortSignal.any([apiFailed.signal, options.signal ?? []].flat());
    const worker = superviseProgram(
      'worker',
      { ...environment, ...workerMetrics(environment) },
      { ...options, signal },
    );
    await allStarted([teardown.adopt(api), teardown.adopt(worker)]);
    return { url, port };
  });
}
