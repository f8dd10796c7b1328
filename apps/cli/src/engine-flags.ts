import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Provider, SeparatorSettings } from '#audio';
import { debug } from './debug.ts';

export interface EngineFlags {
  /** `auto` has been settled by the time that a command runs. */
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

async function settleProvider(command: Command): Promise<void> {
  const flags = command.opts<{ provider: string; server?: string }>();
  if (flags.provider !== 'auto' || flags.server !== undefined) return;
  const { chooseProvider } = await import('#audio/separation');
  const { provider, detail } = await chooseProvider();
  command.setOptionValue('provider', provider);
  console.error(`Provider: ${provider}${provider === 'cpu' ? ', since CUDA cannot be used here' : ''}.`);
  if (detail) debug('cuda', detail);
}

/** The flags of every command that runs a model on this machine. */
export function addEngineFlags(command: Command): Command {
  const provider = new Option('--provider <name>', 'where the model runs; auto takes CUDA if it works')
    .choices(['cpu', 'cuda', 'auto'])
    .default('cpu');
  return command
    .optionsGroup('Engine:')
    .addOption(provider.env('STEMHOUSE_PROVIDER'))
    .option('--threads <number>', 'CPU threads (default: every core granted)', parseThreads)
    .addOption(modelDirectoryOption())
    .hook('preAction', settleProvider);
}

export function separatorSettings({ provider, threads, modelDir }: EngineFlags): SeparatorSettings {
  return { provider, threads, modelDirectory: modelDir === '' ? undefined : modelDir };
}
