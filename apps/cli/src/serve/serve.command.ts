import { InvalidArgumentError, type Command } from 'commander';

interface ServeFlags {
  port?: number;
  dataDir: string;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

function parseFolder(text: string): string {
  // An unset shell variable would otherwise mean the working directory itself.
  if (text === '') throw new InvalidArgumentError('Give the path of a folder.');
  return text;
}

export function registerServeCommand(program: Command): void {
  program
    .command('serve')
    .description('Run the whole service on this machine')
    .option('--port <number>', 'port of the API, or 0 for any free one (default: 4400 if free)', parsePort)
    .option('--data-dir <folder>', 'where the database, files, keys and logs are kept', parseFolder, '.stemhouse')
    .action(async ({ port, dataDir }: ServeFlags) => {
      const { serve } = await import('./serve.ts');
      process.exitCode = await serve({ dataDirectory: dataDir, port });
    });
}
