import type { Command } from 'commander';
import { addSelectionFlags, type SelectionFlags } from '../selection-flags.ts';

export interface AnalyzeFlags extends SelectionFlags {
  json?: boolean;
}

export function registerAnalyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .description('Find the tempo and key of audio or video files')
    .argument('<path...>', 'files, or folders to search')
    .option('--json', 'print one line of JSON for each input');
  addSelectionFlags(command).action(async (paths: string[], flags: AnalyzeFlags) => {
    const { runAnalyze } = await import('./analyze.action.ts');
    process.exitCode = await runAnalyze(paths, flags);
  });
}
