import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Provider, TrainingSettings } from '#audio';

export interface TrainFlags extends TrainingSettings {
  id: string;
  out: string;
  minutes?: number;
  steps?: number;
  resume?: boolean;
  holdOut?: string[];
  cache?: string;
  name?: string;
  licence?: string;
  input?: string;
  provider: Provider;
  threads?: number;
  json?: boolean;
}

function numberParser(accepts: (number: number) => boolean, advice: string): (text: string) => number {
  return (text) => {
    const number = Number(text);
    if (text.trim() === '' || !Number.isFinite(number) || !accepts(number)) throw new InvalidArgumentError(advice);
    return number;
  };
}

const positive = numberParser((number) => number > 0, 'Give a number above 0.');
const share = numberParser((number) => number >= 0 && number <= 1, 'Give a number from 0 to 1.');
const whole = numberParser((number) => Number.isInteger(number) && number >= 0, 'Give a whole number.');
const count = numberParser((number) => Number.isInteger(number) && number > 0, 'Give a whole number above 0.');
const threads = numberParser((number) => Number.isInteger(number) && number > 0 && number <= 256, 'Give 1 to 256.');

const parseStems = (text: string): string[] => text.split(',').map((stem) => stem.trim().toLowerCase());

export function registerTrainCommand(program: Command): void {
  const command = program
    .command('train')
    .description('Train a model of your own on songs whose true stems you have')
    .argument('<folder>', 'holds a folder for each song, with mixture.wav, bass.wav and so on, as for evaluate')
    .requiredOption('--stems <a,b>', 'the stems to learn, named as their files are', parseStems)
    .requiredOption('--id <id>', "the model's id")
    .requiredOption('--out <folder>', 'gets model.json, the ONNX file and a checkpoint')
    .option('--minutes <number>', 'finish within this time', positive)
    .option('--steps <number>', 'finish at this step; with a seed, that makes a run repeatable', count)
    .option('--resume', 'go on from the checkpoint in --out')
    .option('--json', 'print the result as one line of JSON')
    .optionsGroup('Manifest:')
    .option('--name <text>', 'what people see (default: the id)')
    .option('--licence <text>', 'the licence of the weights')
    .option('--input <stem>', 'the mixtures are this stem, such as drums, and the model splits it')
    .optionsGroup('Network (defaults are those of unet):')
    .addOption(
      new Option('--network <name>', 'dilated is small, and learns faster on a CPU').choices(['unet', 'dilated']),
    )
    .option('--exhaustive', 'the stems add up to the mixture, so their masks are made to add up to 1')
    .option('--channels <number>', 'of the first layer (default: 16)', count)
    .option('--layers <number>', '(default: 6)', count)
    .option('--bins <number>', 'bands in a patch, which span the whole spectrum (default: 512)', count)
    .option('--frames <number>', 'frames in a patch (default: 128)', count)
    .option('--fft-size <samples>', '(default: 4096)', count)
    .option('--hop <samples>', '(default: a quarter of the FFT size)', count)
    .option('--sample-rate <Hz>', 'songs are resampled to it (default: 44100)', count)
    .optionsGroup('Training:')
    .addOption(new Option('--loss <name>', '(default: l1)').choices(['l1', 'sdr']))
    .option('--batch <number>', 'patches in a step (default: 4)', count)
    .option('--learning-rate <number>', 'at its highest (default: 0.0006)', positive)
    .option('--weight-decay <number>', '(default: 0)', share)
    .option('--remix <share>', "of the patches, which get other songs' stems (default: 0.8)", share)
    .option('--seed <number>', '(default: 0)', whole)
    .option(
      '--hold-out <song>',
      'score on this song and never train on it; repeat for more',
      (song, songs: string[] | undefined) => [...(songs ?? []), song],
    )
    .option('--check-every <steps>', 'how often to score and save (default: 50)', count)
    .option('--cache <folder>', "keep the songs' spectra here for later runs")
    .optionsGroup('Engine:')
    .addOption(new Option('--provider <name>', 'where it trains').choices(['cpu', 'cuda']).default('cpu'))
    .option('--threads <number>', 'CPU threads (default: every core granted)', threads);

  command.action(async (folder: string, flags: TrainFlags) => {
    if (flags.minutes === undefined && flags.steps === undefined) command.error('error: give --minutes or --steps.');
    const { runTrain } = await import('./train.action.ts');
    process.exitCode = await runTrain(folder, flags);
  });
}
