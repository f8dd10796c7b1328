import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Provider, SeparatorSettings } from '#audio';

export interface EngineFlags {
  provider: Provider;
  threads?: number;
  modelDir?: string;
}

const MAX_THREADS = 256;

function parseThreads(text: string): number {
  const threads = Number(text);
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_THREADS}.`);
  }
  return threads;
}

export function modelDirectoryOption(): Option {
  return new Option('--model-dir <folder>', 'where models are installed (default: in the XDG data folder)').env(
    'STEMHOUSE_MODEL_DIR',
  );
}

/** The flags of every command that runs a model on this machine. */
export function addEngineFlags(command: Command): Command {
  const provider = new Option('--provider <name>', 'where the model runs').choices(['cpu', 'cuda']).default('cpu');
  return command
    .optionsGroup('Engine:')
    .addOption(provider.env('STEMHOUSE_PROVIDER'))
    .option('--threads <number>', 'CPU threads (default: every core granted)', parseThreads)
    .addOption(modelDirectoryOption());
}

export function separatorSettings({ provider, threads, modelDir }: EngineFlags): SeparatorSettings {
  return { provider, threads, modelDirectory: modelDir === '' ? undefined : modelDir };
}
