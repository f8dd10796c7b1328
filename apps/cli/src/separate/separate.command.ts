import { type Command, InvalidArgumentError, Option } from 'commander';
import { addEngineFlags, type EngineFlags } from '../engine-flags.ts';
import { addSelectionFlags, type SelectionFlags } from '../selection-flags.ts';

export interface SeparateFlags extends EngineFlags, SelectionFlags {
  out: string;
  json?: boolean;
  skipExisting?: boolean;
  server?: string;
  apiKey?: string;
  stems?: number;
  format?: string;
  quality?: string;
  singleStem?: string;
  bitrate?: number;
  sampleRate?: number;
  bitDepth?: number;
  normalization?: number;
  amplification?: number;
  name?: Record<string, string>;
  video?: boolean;
  stemFile?: boolean;
  overlap?: number;
  shifts?: number;
  split?: string[];
  describe?: string;
  model?: string;
  timeBudget?: number;
  ensemble?: string[];
  ensemblePreset?: string;
  ensembleAlgorithm?: string;
  ensembleWeights?: number[];
  mdxDenoise?: boolean;
  vrAggression?: number;
  vrTta?: boolean;
  vrHighEnd?: boolean;
  vrPostProcess?: number;
  invertSpectrum?: boolean;
  pitchShift?: number;
}

export function parseNumber(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

function parseSigned(text: string): number {
  return (text.startsWith('-') ? -1 : 1) * parseNumber(text.replace(/^[+-]/, ''));
}

function parseList(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

export function parseFolder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give the path of a folder.');
  return text;
}

function parseServer(text: string): string {
  if (!/^https?:$/.test(URL.parse(text)?.protocol ?? '')) {
    throw new InvalidArgumentError('Give the address of a service, such as http://127.0.0.1:4400.');
  }
  return text;
}

function collectName(text: string, names: Record<string, string> = {}): Record<string, string> {
  const [, stem, name] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (stem === undefined || name === undefined) throw new InvalidArgumentError('Give STEM=NAME, such as vocals=Lead.');
  return { ...names, [stem]: name };
}

/** The flags that say which stems are made, and by which models. */
export function addSeparationFlags(command: Command): Command {
  return command
    .option(
      '--stems <count>',
      '2 (vocals, instrumental), 4 (drums, bass, other, vocals) or 6 (default: 4)',
      parseNumber,
    )
    .option(
      '--split <stems>',
      "write these stems' parts in their place, such as drums: kick, snare, toms, hihat, cymbals",
      (text, earlier: string[] | undefined) => [...(earlier ?? []), ...parseList(text.toLowerCase())],
    )
    .option('--describe <text>', 'a sound to keep or remove, such as "no drums"; writes target and residual')
    .option('--single-stem <stem>', 'write this stem only')
    .option('--quality <tier>', 'fast, balanced or best (default: balanced)')
    .option('--overlap <share>', 'least overlap of segments, 0 to 0.75 (default: by quality)', parseNumber)
    .option('--shifts <count>', 'shifted passes to average, 1 to 10 (default: by quality)', parseNumber)
    .optionsGroup('Models:')
    .option('--model <name>', "an installed model's id or alias (default: picked by quality)")
    .option(
      '--time-budget <cost>',
      'pick the best models that take up to this many times as long as HTDemucs',
      parseNumber,
    )
    .option('--ensemble <names>', 'combine these models, such as htdemucs,scnet', parseList)
    .option('--ensemble-preset <name>', 'combine the two best models, such as balanced, vocal_clean or karaoke')
    .option('--ensemble-algorithm <name>', "such as median_wave or max_fft (default: the preset's, or avg_wave)")
    .option('--ensemble-weights <numbers>', 'one for each model of an average, such as 2,1', (text) =>
      parseList(text).map(parseNumber),
    )
    .option(
      '--pitch-shift <semitones>',
      'the models hear it this much higher, -12 to 12; the stems are in tune',
      parseSigned,
    )
    .option('--invert-spectrum', 'make the second stem by spectral inversion; the stems then do not sum to the input')
    .option('--mdx-denoise', "cancel an MDX-Net model's own noise with a second pass")
    .option(
      '--vr-aggression <level>',
      'how hard a VR model cleans the instrumental, -100 to 100 (default: 5)',
      parseSigned,
    )
    .option('--vr-tta', 'average in a shifted pass of a VR model')
    .option('--vr-high-end', "fill in what lies above a VR model's bands by mirroring")
    .option(
      '--vr-post-process <threshold>',
      "clear artefacts from a VR model's second stem; try 0.1 to 0.3",
      parseNumber,
    );
}

export function registerSeparateCommand(program: Command): void {
  const command = program
    .command('separate')
    .description('Separate audio or video files into stems')
    .argument('<path...>', 'files, or folders to search')
    .requiredOption('-o, --out <folder>', 'stems go to <folder>/<input name>/<stem>.<format>', parseFolder)
    .option('--json', 'print one line of JSON for each input')
    .option('--skip-existing', 'leave out inputs whose stems are there already, made with the same options');
  addSelectionFlags(addSeparationFlags(command))
    .optionsGroup('Output files:')
    .option('--format <format>', 'wav, flac, mp3, ogg or m4a (default: wav)')
    .option('--bitrate <kbps>', 'for mp3, ogg and m4a', (text) => parseNumber(text.replace(/k$/i, '')))
    .option('--sample-rate <hz>', "(default: the input's)", parseNumber)
    .option('--bit-depth <bits>', "16, 24 or 32 (float), for wav and flac (default: the input's)", parseNumber)
    .option('--normalization <peak>', 'turn all stems down if one peaks above this (1 is full scale)', parseNumber)
    .option('--amplification <peak>', 'turn all stems up if none peaks as high as this', parseNumber)
    .option('--name <stem=name>', "a stem's file name; repeat for more", collectName)
    .option('--video', "also write <stem>.mp4: the input's picture with each stem as its sound")
    .option('--stem-file', 'also write <input name>.stem.mp4, for Traktor and Mixxx')
    .optionsGroup('On a service, instead of this machine:')
    .option('--server <url>', 'upload to this Stemhouse service and pay in credits', parseServer)
    .addOption(new Option('--api-key <key>', 'your key for that service').env('STEMHOUSE_API_KEY'));

  addEngineFlags(command).action(async (paths: string[], flags: SeparateFlags) => {
    if (flags.server && !flags.apiKey) command.error('error: --server needs --api-key, or STEMHOUSE_API_KEY');
    const { runSeparate } = await import('./separate.action.ts');
    process.exitCode = await runSeparate(paths, flags);
  });
}
