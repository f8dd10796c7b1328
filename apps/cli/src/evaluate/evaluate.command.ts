import { type Command, InvalidArgumentError } from 'commander';
import { addEngineFlags } from '../engine-flags.ts';
import { addSeparationFlags, parseNumber, type SeparateFlags } from '../separate/separate.command.ts';

/** The least SDR, of one stem or of all. */
export interface Floor {
  stem: string | undefined;
  sdr: number;
}

export interface EvaluateFlags extends Omit<SeparateFlags, 'out'> {
  minSdr?: Floor[];
  minMedianSdr?: Floor[];
  maxRealTimeFactor?: number;
  csv?: string;
}

function collectFloor(text: string, floors: Floor[] = []): Floor[] {
  const [, stem, sdr] = /^(?:([a-z][\w-]*)=)?(-?\d*\.?\d+)$/.exec(text.toLowerCase()) ?? [];
  if (sdr === undefined) throw new InvalidArgumentError('Give dB, such as 9, or STEM=dB, such as vocals=8.5.');
  return [...floors, { stem, sdr: Number(sdr) }];
}

export function registerEvaluateCommand(program: Command): void {
  const command = program
    .command('evaluate')
    .description('Score a model or an ensemble on songs whose true stems are known')
    .argument('<folder>', 'holds a folder for each track, with mixture.wav, vocals.wav and so on, as MUSDB18-HQ does')
    .option('--min-sdr <[stem=]dB>', 'fail if the mean SDR is lower; repeat for more stems', collectFloor)
    .option(
      '--min-median-sdr <[stem=]dB>',
      "the same for museval's SDR, the median over frames and tracks",
      collectFloor,
    )
    .option('--max-real-time-factor <seconds>', 'fail if a second of audio takes longer than this', parseNumber)
    .option('--csv <file>', 'also write a row for each track to this file')
    .option('--json', 'print the result as one line of JSON');

  addEngineFlags(addSeparationFlags(command)).action(async (folder: string, flags: EvaluateFlags) => {
    const { runEvaluate } = await import('./evaluate.action.ts');
    process.exitCode = await runEvaluate(folder, flags);
  });
}
