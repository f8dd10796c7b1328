import { type ChildProcess, fork } from 'node:child_process';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { StemhouseError } from '#domain';
import { builtFile } from '../built-file.ts';
import { childEnvironment } from '../processes/child-environment.ts';
import { applyPriority } from '../processes/cpu-priority.ts';
import { stallSeconds, Watchdog } from '../processes/watchdog.ts';
import type { EngineReport, EngineSettings, EngineTask, FromEngine, ToEngine } from './engine-messages.ts';
import type { SeparationRequest } from './separation-types.ts';

type Observer = Pick<SeparationRequest, 'onProgress' | 'onPreviews'>;

const KEPT_LOG_CHARACTERS = 4_000;
/** The engine's own watch on its ffmpeg must act first, since it names the cause and spares the loaded models. */
const STALL_MARGIN = 1.125;
/** A process that is stuck in a device driver outlives SIGKILL. */
const KILL_WAIT_MS = 5_000;

/**
 * Audio passes through as gigabytes of short-lived arrays. By default V8 answers every few dozen megabytes of them with
 * a full collection, which took a third of the engine's time outside the model. With these, minor ones come first.
 * Another version of Node would refuse to start on a flag that it does not know.
 */
const COLLECTOR_FLAGS = ['--scavenger-max-new-space-capacity-mb=8', '--no-incremental-marking'];

function engineEnvironment(): NodeJS.ProcessEnv {
  // With huge pages, first touching a gigabyte of tensors takes hundreds of page faults instead of 250,000.
  const tunables = ['glibc.malloc.hugetlb=1', process.env.GLIBC_TUNABLES].filter(Boolean).join(':');
  return { ...childEnvironment(), GLIBC_TUNABLES: tunables, ORT_DISABLE_TELEMETRY: '1' };
}

/** The parent's end of one inference process. While idle it does not keep the parent alive. */
export class EngineConnection {
  readonly #child: ChildProcess;
  readonly #ended: Promise<void>;
  readonly #listeners = new Map<number, (report: EngineReport) => void>();
  #lastId = 0;
  #alive = true;

  constructor(settings: EngineSettings) {
    const child = fork(builtFile('separation/engine.process.js'), [JSON.stringify(settings)], {
      execArgv: process.versions.node.startsWith('24.') ? COLLECTOR_FLAGS : [],
      env: engineEnvironment(),
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // In a process group of its own, the terminal's signals miss it even before it has set its handlers.
      detached: true,
    });
    applyPriority(child);
    this.#child = child;
    let log = '';
    child.stderr!.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-KEPT_LOG_CHARACTERS)));
    child.on('message', (message: FromEngine) => {
      // A job that rests for another is not stuck while that one gets on.
      for (const [id, listener] of this.#listeners) listener(id === message.id ? message : { type: 'pulse' });
    });
    child.on('error', (error) => (log += error.message));
    child.on('exit', () => this.#killGroup());
    this.#ended = new Promise((resolve) => {
      child.on('close', (code, signal) => {
        this.#alive = false;
        const message = `The inference process ended unexpectedly (${signal ?? `exit code ${String(code)}`}).`;
        for (const listener of this.#listeners.values()) {
          listener({ type: 'failed', code: 'inference_crashed', message, detail: log });
        }
        resolve();
      });
    });
  }

  get alive(): boolean {
    return this.#alive;
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /**
   * After an abort it settles once the engine has let go of the task's files. If the engine stops making progress it
   * rejects with `inference_stalled`, and the connection must then be closed.
   */
  async perform(task: EngineTask, signal?: AbortSignal, { onProgress, onPreviews }: Observer = {}): Promise<unknown> {
    const id = ++this.#lastId;
    const abort = (): void => this.#send({ type: 'abort', id });
    signal?.addEventListener('abort', abort);
    this.#holdEventLoop(true);
    const seconds = stallSeconds();
    using watchdog = new Watchdog({
      limitSeconds: seconds * STALL_MARGIN,
      onStall: () => {
        const message = `The inference process made no progress for ${seconds} s.`;
        this.#listeners.get(id)?.({ type: 'failed', code: 'inference_stalled', message, detail: '' });
      },
    });
    try {
      return await new Promise((resolve, reject) => {
        this.#listeners.set(id, (message) => {
          watchdog.feed();
          if (message.type === 'progress') onProgress?.(message.fraction);
          else if (message.type === 'previews') onPreviews?.(message.growing);
          else if (message.type === 'done') resolve(message.result);
          else if (message.type === 'failed')
            reject(
              new StemhouseError(message.code, message.message, {
                cause: message.detail,
                suggestions: message.suggestions,
              }),
            );
        });
        this.#send({ ...task, id });
      });
    } finally {
      this.#listeners.delete(id);
      this.#holdEventLoop(this.#listeners.size > 0);
      signal?.removeEventListener('abort', abort);
    }
  }

  async close(): Promise<void> {
    this.#holdEventLoop(true);
    this.#killGroup();
    await Promise.race([this.#ended, sleep(KILL_WAIT_MS, undefined, { ref: false })]);
    this.#holdEventLoop(false);
  }

  /** The group holds the engine's ffmpeg and graph rewriter, which can go on for minutes without it. */
  #killGroup(): void {
    const { pid } = this.#child;
    try {
      if (this.#alive && pid !== undefined) process.kill(-pid, 'SIGKILL');
    } catch {
      // Nothing is left of it.
    }
    this.#alive = false;
  }

  #send(message: ToEngine): void {
    // A channel that has closed is reported through 'close'.
    this.#child.send(message, () => undefined);
  }

  #holdEventLoop(hold: boolean): void {
    const handles = [this.#child, this.#child.channel, this.#child.stderr as Socket | null];
    for (const handle of handles) handle?.[hold ? 'ref' : 'unref']();
  }
}
