import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import { StemhouseError } from '#domain';
import { childEnvironment } from '../processes/child-environment.ts';
import { applyPriority, giveWay } from '../processes/cpu-priority.ts';
import { noteProgress } from '../processes/progress.ts';
import { stallSeconds, Watchdog } from '../processes/watchdog.ts';
import { locateFfmpeg } from './locate-ffmpeg.ts';

/** Containers that hold their own data. Playlists (hls, dash, concat) are absent because they can name other files. */
const ACCEPTED_FORMATS =
  'aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,loas,matroska,mov,mp3,mpc,mpc8,mpeg,mpegts,mxf,ogg,' +
  'tak,truehd,tta,w64,wav,wv';
/** ffmpeg catches SIGINT and SIGTERM, finishes its outputs early and exits with this. */
const EXIT_AFTER_SIGNAL = 255;
const MAX_LOG_CHARACTERS = 1 << 20;

export interface FfmpegExit {
  /** Null if a signal ended it. */
  code: number | null;
  log: string;
}

interface FfmpegOptions {
  /** A file from a user. It becomes input 0, read under the protocol and format allow-lists. */
  untrustedInput?: string;
  /** Options for reading that file. */
  inputOptions?: string[];
  /** How many more pipes it writes to, from `pipe:4` on. Each must be read, or it stops. */
  sideOutputs?: number;
  logLevel?: 'error' | 'info' | 'verbose';
  signal?: AbortSignal | undefined;
}

let sharesProcessGroup = false;

/** For a process that leads a group of its own, so that whoever kills the group ends every ffmpeg too. */
export function keepFfmpegInProcessGroup(): void {
  sharesProcessGroup = true;
}

/** A process's counts of bytes read and written, where the system tells them. */
function trafficOf(pid: number | undefined): string {
  try {
    return readFileSync(`/proc/${String(pid)}/io`, 'latin1');
  } catch {
    return '';
  }
}

/**
 * A running ffmpeg. Disposing of it kills it if need be and waits until it is gone. One that moves no bytes while we
 * wait for it is killed, and `exit` and `output` then fail with `ffmpeg_stalled`.
 */
export class FfmpegProcess implements AsyncDisposable {
  readonly exit: Promise<FfmpegExit>;
  /** What it writes to `pipe:1`. */
  readonly output: PassThrough;
  readonly sideOutputs: PassThrough[];
  readonly #child: ChildProcess;
  readonly #input: Writable;
  readonly #watchdog: Watchdog;
  #pendingWrites = 0;

  static async start(args: string[], options: FfmpegOptions = {}): Promise<FfmpegProcess> {
    const { untrustedInput, inputOptions = [], sideOutputs = 0, logLevel = 'error', signal } = options;
    const { path } = await locateFfmpeg({ allowLegacy: true });
    await giveWay();
    // Handing over a descriptor hides the name: the content alone decides the format, and no log holds a path.
    const file = untrustedInput === undefined ? undefined : await open(untrustedInput);
    try {
      signal?.throwIfAborted();
      const input = file
        ? ['-protocol_whitelist', 'file', '-format_whitelist', ACCEPTED_FORMATS, ...inputOptions, '-i', '/dev/fd/3']
        : [];
      const common = ['-hide_banner', '-nostdin', '-nostats', '-loglevel', `level+${logLevel}`];
      const child = spawn(path, [...common, ...input, ...args], {
        stdio: ['pipe', 'pipe', 'pipe', file?.fd ?? 'ignore', ...new Array<'pipe'>(sideOutputs).fill('pipe')],
        // Out of reach of the terminal's Ctrl-C, on which ffmpeg would finish early as though the audio had ended.
        detached: !sharesProcessGroup,
        env: { ...childEnvironment(), AV_LOG_FORCE_NOCOLOR: '1' },
      });
      applyPriority(child);
      return new FfmpegProcess(child, args.includes('pipe:0'), signal);
    } finally {
      await file?.close();
    }
  }

  private constructor(child: ChildProcess, readsInput: boolean, signal: AbortSignal | undefined) {
    this.#child = child;
    // A failed write shows as the exit code.
    this.#input = child.stdin!.on('error', () => undefined);
    // Node discards what an exited child left in a pipe that nothing reads yet.
    this.output = child.stdout!.pipe(new PassThrough({ highWaterMark: 1 << 18 }));
    this.sideOutputs = child.stdio.slice(4).map((pipe) => (pipe as Readable).pipe(new PassThrough()));
    let log = '';
    child.stderr!.setEncoding('utf8').on('data', (text: string) => {
      if (log.length < MAX_LOG_CHARACTERS) log += text;
    });
    const kill = (): void => this.#kill();
    signal?.addEventListener('abort', kill);
    const { promise, resolve, reject } = Promise.withResolvers<FfmpegExit>();
    this.exit = promise;
    promise.catch(() => undefined);
    this.#watchdog = this.#watch(readsInput, (seconds) => {
      const stall = new StemhouseError('ffmpeg_stalled', `ffmpeg made no progress for ${seconds} s.`, { cause: log });
      for (const output of [this.output, ...this.sideOutputs]) output.on('error', () => undefined).destroy(stall);
      reject(stall);
      kill();
    });
    child.stdout!.on('data', () => this.#advance());
    child.on('error', (error) => (log += error.message));
    child.on('close', (code) => {
      signal?.removeEventListener('abort', kill);
      this.#watchdog[Symbol.dispose]();
      resolve({ code: code === EXIT_AFTER_SIGNAL ? null : code, log });
    });
  }

  /** Resolves once `pipe:0` has taken the bytes: with false if ffmpeg is no longer reading. */
  write(bytes: Uint8Array): Promise<boolean> {
    this.#pendingWrites++;
    return new Promise((resolve) =>
      this.#input.write(bytes, (error) => {
        this.#pendingWrites--;
        this.#advance();
        resolve(!error);
      }),
    );
  }

  endInput(): void {
    this.#input.end();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#kill();
    await this.exit.catch(() => undefined);
  }

  /** Time in which ffmpeg waits for our samples, or for us to take its own, does not count. */
  #watch(readsInput: boolean, onStall: (seconds: number) => void): Watchdog {
    const limitSeconds = stallSeconds();
    let traffic = '';
    const isWell = (): boolean => {
      const before = traffic;
      traffic = trafficOf(this.#child.pid);
      if (traffic !== before) noteProgress();
      const awaitsInput = readsInput && this.#pendingWrites === 0 && !this.#input.writableEnded;
      const awaitsReader = [this.output, ...this.sideOutputs].some((output) => output.writableNeedDrain);
      return traffic !== before || awaitsInput || awaitsReader;
    };
    return new Watchdog({ limitSeconds, isWell, onStall: () => onStall(limitSeconds) });
  }

  #advance(): void {
    this.#watchdog.feed();
    noteProgress();
  }

  #kill(): void {
    this.#child.kill('SIGKILL');
    for (const pipe of [this.#child.stdout, ...this.#child.stdio.slice(4)]) pipe?.destroy();
    for (const output of [this.output, ...this.sideOutputs]) if (output.writable) output.end();
  }
}

/** Options that describe raw interleaved samples arriving on `pipe:0`. */
export function rawInput(sampleFormat: string, sampleRate: number, channels: number): string[] {
  const described = ['-f', sampleFormat, '-ar', String(sampleRate), '-ac', String(channels)];
  return ['-probesize', '32', ...described, '-i', 'pipe:0'];
}
