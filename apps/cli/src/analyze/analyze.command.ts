import type { Command } from 'commander';

export interface AnalyzeFlags {
  json?: boolean;
}

export function registerAnalyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description('Find the tempo and key of audio or video files')
    .argument('<path...>', 'files, or folders to search')
    .option('--json', 'print one line of JSON for each input')
    .action(async (paths: string[], flags: AnalyzeFlags) => {
      const { runAnalyze } = await import('./analyze.action.ts');
      process.exitCode = await runAnalyze(paths, flags);
    });
}
