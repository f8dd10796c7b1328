import { spawn } from 'node:child_process';

/**
 * Has a shell run `script` with `args` as $1, $2… if this process ends before calling the returned function. The
 * shell reads a pipe from us, which closes even on SIGKILL.
 */
export function runIfKilled(script: string, args: string[]): () => void {
  const shell = spawn('/bin/sh', ['-c', `read -r _ && exit; ${script}`, 'stemhouse-watchdog', ...args], {
    stdio: ['pipe', 'ignore', 'ignore'],
    cwd: '/',
    env: { PATH: process.env.PATH },
    detached: true,
  });
  // Losing the watchdog is no reason to stop: the next start cleans up whatever it would have.
  for (const source of [shell, shell.stdin]) source.on('error', () => undefined);
  return () => void shell.stdin.end('\n');
}
