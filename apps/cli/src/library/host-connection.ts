// Like the entry point, this runs on the caller's Node, and so imports none of our libraries.
import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Call, FromHost, HostSettings, Report, Results, ToHost } from './host-messages.ts';
import type { Control, SeparatorError } from './index.ts';

const KEPT_LOG_CHARACTERS = 4_000;
const CLOSED = { type: 'failed', code: 'closed', message: 'The separator has been closed.' } as const;

const packageUrl = pathToFileURL(createRequire(import.meta.url).resolve('#package.json'));

/** The caller's end of the host process, which is started when it is needed, and again if it has died. */
export class HostConnection {
  readonly #settings: HostSettings;
  readonly #environment: NodeJS.ProcessEnv;
  readonly #Failure: typeof SeparatorError;
  readonly #listeners = new Map<number, (report: Report) => void>();
  #host: { child: ChildProcess; ended: Promise<void> } | undefined;
  #lastId = 0;
  #closed = false;

  constructor(settings: HostSettings, environment: NodeJS.ProcessEnv, Failure: typeof SeparatorError) {
    this.#settings = settings;
    this.#environment = environment;
    this.#Failure = Failure;
  }

  /** After an abort it settles once the host has cleaned up. An error thrown by `onProgress` stops the call too. */
  async call<Method extends Call['method']>(
    call: Call & { method: Method },
    { signal, onProgress }: Control,
  ): Promise<Results[Method]> {
    const launcher = (await import(new URL('tools/runtime.js', packageUrl).href)) as { runtimePath: () => string };
    signal?.throwIfAborted();
    if (this.#closed) throw new this.#Failure(CLOSED.code, CLOSED.message);
    const { child } = (this.#host ??= this.#start(launcher.runtimePath()));
    const id = ++this.#lastId;
    // A channel that has closed is reported through 'close'.
    const send = (message: ToHost): void => void child.send(message, () => undefined);
    const abort = (): void => send({ method: 'abort', id });
    const thrown: unknown[] = [];
    signal?.addEventListener('abort', abort);
    try {
      const last = await new Promise<Exclude<Report, { type: 'progress' }>>((resolve) => {
        this.#listeners.set(id, (report) => {
          try {
            if (report.type !== 'progress') resolve(report);
            else if (thrown.length === 0) onProgress?.(report.fraction);
          } catch (error) {
            thrown.push(error);
            abort();
          }
        });
        this.#holdEventLoop();
        send({ ...call, id });
      });
      if (thrown.length > 0) throw thrown[0];
      if (last.type === 'done') return last.result as Results[Method];
      signal?.throwIfAborted();
      throw new this.#Failure(last.code, last.message, last.detail ? { cause: last.detail } : undefined);
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#listeners.delete(id);
      this.#holdEventLoop();
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#holdEventLoop();
    // Disconnecting from this side would keep 'close' from ever being emitted.
    this.#host?.child.kill('SIGTERM');
    await this.#host?.ended;
  }

  #start(execPath: string): { child: ChildProcess; ended: Promise<void> } {
    const script = fileURLToPath(new URL('dist/apps/cli/src/library/host.process.js', packageUrl));
    const child = fork(script, [JSON.stringify(this.#settings)], {
      execPath,
      execArgv: [],
      // The caller's own options, such as a loader or a debugger's port, are not meant for another program.
      env: { ...process.env, ...this.#environment, NODE_OPTIONS: undefined },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // Ctrl-C is the caller's to handle. The host leaves when the caller does.
      detached: true,
    });
    let log = '';
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-KEPT_LOG_CHARACTERS)));
    child.on('error', (error) => (log += error.message));
    child.on('message', (report: FromHost) => this.#listeners.get(report.id)?.(report));
    const ended = new Promise<void>((resolve) => {
      child.on('close', (code, signal) => {
        this.#host = undefined;
        const message = `The separator's process ended unexpectedly (${signal ?? `exit code ${String(code)}`}).`;
        const crashed = { type: 'failed', code: 'inference_crashed', message, detail: log } as const;
        for (const listener of this.#listeners.values()) listener(this.#closed ? CLOSED : crashed);
        resolve();
      });
    });
    return { child, ended };
  }

  #holdEventLoop(): void {
    const child = this.#host?.child;
    const isBusy = this.#closed || this.#listeners.size > 0;
    for (const handle of [child, child?.channel, child?.stderr as Socket | undefined])
      handle?.[isBusy ? 'ref' : 'unref']();
  }
}
