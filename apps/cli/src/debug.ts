import { inspect } from 'node:util';
import type { Command } from 'commander';
import { printable } from './progress-bar.ts';

let enabled = false;

export const isDebugging = (): boolean => enabled;

/** With `--debug`, writes to stderr, so that results on stdout stay as they are. */
export function debug(label: string, value: unknown): void {
  if (!enabled) return;
  const text =
    typeof value === 'string' ? value : inspect(value, { depth: null, breakLength: Infinity, compact: true });
  // On a terminal, a progress bar may have the line.
  const start = process.stderr.isTTY ? '\r\x1b[2K' : '';
  for (const line of `${label}: ${text}`.split('\n')) {
    console.error(`${start}debug ${process.uptime().toFixed(2)}s ${printable(line)}`);
  }
}

/** Call it before any command is added, so that each one's help shows the flag. */
export function addDebugFlag(program: Command): void {
  program
    .configureHelp({ showGlobalOptions: true })
    .option('--debug', 'also print settings, plans, timings and the causes of errors, on stderr')
    .hook('preAction', (_, command) => {
      enabled = program.opts<{ debug?: boolean }>().debug ?? false;
      // For the API and the worker that `serve` starts.
      if (enabled) process.env.LOG_LEVEL = 'debug';
      const { apiKey, ...flags } = command.opts<{ apiKey?: string }>();
      debug('version', `${program.version() ?? ''} on Node ${process.version}, ${process.platform}-${process.arch}`);
      debug(command.name(), { arguments: command.args, ...flags, ...(apiKey && { apiKey: '(hidden)' }) });
    });
}
