// Plain JavaScript without dependencies: this runs under whatever Node the machine has, before anything is installed.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

const REQUIRED_MAJOR = 24;
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

export const runtimeIsCurrent = Number.parseInt(process.versions.node) >= REQUIRED_MAJOR;

/** The Node that Stemhouse runs on: this one if it is new enough, otherwise the one installed from npm. */
export function runtimePath() {
  if (runtimeIsCurrent) return process.execPath;
  const name = `node-${process.platform === 'darwin' ? 'bin-' : ''}${process.platform}-${process.arch}`;
  const searched = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const found = searched.map((folder) => join(folder, name, 'bin', 'node')).find((path) => existsSync(path));
  if (!found) {
    throw new Error(
      `Stemhouse needs Node ${REQUIRED_MAJOR}. This is ${process.version}, and ${name} is not installed.`,
    );
  }
  return found;
}

/** Runs a script on that Node as if it were this process: same terminal, signals and exit code. */
export function handOver(args, environment = {}) {
  const node = runtimePath();
  const child = spawn(node, args, {
    // The channel closes if this process is killed, which tells the child to stop too.
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, ...environment, PATH: `${dirname(node)}:${process.env.PATH ?? ''}` },
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
