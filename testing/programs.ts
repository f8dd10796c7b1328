import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { repositoryRoot } from './test-data.ts';
import { QUICK_START } from './test-environment.ts';

export interface Program {
  child: ChildProcess;
  /** Everything it has written, a line an entry. */
  lines: string[];
  /** Of the API. */
  port: number;
  /** Resolves to the exit code, or null if a signal ended it. */
  stop: (signal?: NodeJS.Signals) => Promise<number | null>;
}

/** Starts the built API or worker as a deployment does, and resolves when it is ready. */
export async function startProgram(name: 'api' | 'worker', environment: NodeJS.ProcessEnv): Promise<Program> {
  const child = spawn(process.execPath, [join(repositoryRoot, 'dist/apps', name, 'src/main.js')], {
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ORT_DISABLE_TELEMETRY: '1', ...QUICK_START, ...environment },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    if (input) createInterface({ input }).on('line', (line) => lines.push(line));
  }
  const exited = once(child, 'exit').then(([code]) => code as number | null);
  const port = await new Promise<number>((resolve, reject) => {
    child.once('message', (message: { port: number }) => resolve(message.port));
    child.once('close', (code) => reject(new Error(`The ${name} exited with ${code}:\n${lines.join('\n')}`)));
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> => {
    child.kill(signal);
    // A paused process has to wake before it can act on the signal.
    child.kill('SIGCONT');
    return exited;
  };
  return { child, lines, port, stop };
}
