import type { Command } from 'commander';
import { addEngineFlags, type EngineFlags } from '../engine-flags.ts';
import { addSelectionFlags, type SelectionFlags } from '../selection-flags.ts';
import { parseFolder, parseNumber } from '../separate/separate.command.ts';

export interface DrumsFlags extends EngineFlags, SelectionFlags {
  out: string;
  separate: boolean;
  zip: boolean;
  json?: boolean;
  skipExisting?: boolean;
  quality?: string;
  mode?: string;
  sensitivity?: number;
  clusters?: number;
  alternates?: boolean;
  edits?: string;
  quantize?: string;
  selectedOnly?: boolean;
}

export function registerDrumsCommand(program: Command): void {
  const command = program
    .command('drums')
    .description('Make a drum sample pack, with its MIDI, from a song or a drum recording')
    .argument('<path...>', 'files, or folders to search')
    .requiredOption('--out <folder>', 'each pack goes in <folder>/<input name>/', parseFolder)
    .option('--no-separate', 'the input is drums alone')
    .option('--quality <tier>', 'of the separation: fast, balanced or best (default: balanced)')
    .option('--json', 'print one line of JSON for each input')
    .option('--skip-existing', 'leave out inputs whose pack is there already, made with the same options')
    .optionsGroup('Analysis:')
    .option('--mode <mode>', 'quick or thorough (default: thorough)')
    .option('--sensitivity <number>', 'from 0 to 1; higher finds softer hits (default: tuned)', parseNumber)
    .option('--clusters <count>', 'the number of samples in the kit (default: tuned)', parseNumber)
    .option('--alternates', 'also average each cluster into a cleaner sample')
    .option('--edits <file>', 'replay this JSON log of edits')
    .optionsGroup('Output:')
    .option('--quantize <grid>', 'move MIDI notes to 1/4, 1/8, 1/8t, 1/16, 1/16t or 1/32')
    .option('--selected-only', 'only the samples, kit, MIDI and manifest')
    .option('--no-zip', 'leave out pack.zip');
  addEngineFlags(addSelectionFlags(command)).action(async (paths: string[], flags: DrumsFlags) => {
    const { runDrums } = await import('./drums.action.ts');
    process.exitCode = await runDrums(paths, flags);
  });
}
