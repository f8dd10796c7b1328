import { type Command, InvalidArgumentError, Option } from 'commander';
import { addEngineFlags, type EngineFlags } from '../engine-flags.ts';
import { audioTrackOption } from '../selection-flags.ts';

export interface ExportFlags extends EngineFlags {
  out: string;
  existing: 'skip' | 'ask' | 'replace' | 'clear';
  yes?: boolean;
  dryRun?: boolean;
  json?: boolean;
  lyrics?: string;
  csv?: string;
  format?: string;
  channels?: string;
  audioTrack?: number;
  key?: number;
  start?: number;
  digits?: number;
  mask?: string;
  inputMask?: string;
  replacement?: string;
  index?: string;
  encoding?: string;
  binLayout?: string;
  binByteOrder?: string;
  binOutputByteOrder?: string;
}

function parseWholeNumber(text: string): number {
  if (!/^[+-]?\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

export function registerExportCommand(program: Command): void {
  const existing = new Option('--existing <rule>', 'what to do about files that the folder already has')
    .choices(['skip', 'ask', 'replace', 'clear'])
    .default('skip');
  const command = program
    .command('export')
    .description('Turn a pile of tracks into a karaoke library')
    .argument('<path...>', 'audio, video, MP3+CDG pairs, ZIP or BIN files, or folders to search')
    .requiredOption('-o, --out <folder>', 'where the library goes')
    .addOption(existing)
    .option('-y, --yes', 'confirm --existing clear without being asked')
    .option('--dry-run', 'show the names and change nothing')
    .option('--json', 'print one line of JSON for each track')
    .optionsGroup('Sound and graphics:')
    .option('--format <format>', 'mp3, wav, flac, mp3g, mp3g-zip, wavg, bin or mp4 (default: mp3g)')
    .addOption(audioTrackOption())
    .option('--channels <mode>', 'original, right-to-left, left-to-right, mute-left, mute-right or separate')
    .option('--key <semitones>', 'change the key, from -12 to 12', parseWholeNumber)
    .option('--lyrics <file>', 'LRC or UltraStar lyrics for one track (default: those beside each track)')
    .optionsGroup('Details and names:')
    .option('--csv <file>', 'details by file: columns file, disc, track, artist, title, genre')
    .option('--input-mask <mask>', "read details from the sources' names, such as 'D-# - A - T'")
    .option('--mask <mask>', 'name by I index, D disc, # track, T title, A artist, G genre, "text", / for a folder')
    .option('--start <number>', 'number from here; without --mask, files are named by number', parseWholeNumber)
    .option('--digits <count>', 'pad numbers to this width (default: 5)', parseWholeNumber)
    .option('--replacement <character>', 'stands in for what Windows forbids in names (default: _)')
    .option('--index <kind>', 'write or continue index.csv (csv), list.txt (list) or juke.txt (juke)')
    .optionsGroup('Files that do not say what they are:')
    .option('--encoding <name>', 'code page of text that is not Unicode, such as windows-1251')
    .option('--bin-layout <layout>', 'cooked or raw, for BIN sources (default: detected)')
    .option('--bin-byte-order <order>', 'little or big, for BIN sources (default: detected)')
    .option('--bin-output-byte-order <order>', 'little or big, for BIN files written (default: little)');

  addEngineFlags(command).action(async (paths: string[], flags: ExportFlags) => {
    if (flags.out === '') command.error('error: --out needs the path of a folder');
    const { runExport } = await import('./export.action.ts');
    process.exitCode = await runExport(paths, flags);
  });
}
