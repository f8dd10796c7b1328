import {
  installedModels,
  ownStems,
  type SeparationOptions,
  type SeparationResult,
  Separator,
  type SeparatorSettings,
} from '#audio/separation';
import { debug, isDebugging } from '../debug.ts';
import {
  type BackendRequest,
  type BackendResult,
  deliveredFiles,
  type SeparationBackend,
} from './separation-backend.ts';

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

type LocalResult = BackendResult &
  Required<Pick<BackendResult, 'sample_rate' | 'channels' | 'model' | 'timings'>> &
  Pick<SeparationResult, 'provider'>;

/** What the engine is about to work out for itself. It reports any fault in that, so none is raised here. */
async function debugSetUp(options: SeparationOptions, modelDirectory: string | undefined): Promise<void> {
  const { defaultCacheDirectory, defaultModelDirectory, locateFfmpeg, planSeparation } = await import('#audio');
  debug('options', options);
  debug('folders', { models: modelDirectory ?? defaultModelDirectory(), cache: defaultCacheDirectory() });
  debug('ffmpeg', await locateFfmpeg({ allowLegacy: true }).catch(String));
  debug(
    'plan',
    await installedModels(modelDirectory)
      .then((models) => planSeparation(options, models))
      .catch(String),
  );
}

/** Separates on this machine, with one warm engine for all the inputs. */
export class LocalSeparator implements SeparationBackend {
  readonly #separator: Separator;
  readonly #modelDirectory: string | undefined;
  #notedOldFfmpeg = false;

  constructor(settings: SeparatorSettings) {
    this.#separator = new Separator(settings);
    this.#modelDirectory = settings.modelDirectory;
  }

  async separate({ destination, ...request }: BackendRequest): Promise<LocalResult> {
    if (isDebugging()) await debugSetUp(request.options, this.#modelDirectory);
    const result = await this.#separator.separate({ ...request, outputDirectory: destination });
    if (result.legacyFfmpeg && !this.#notedOldFfmpeg) {
      this.#notedOldFfmpeg = true;
      console.error('\nNote: this ffmpeg is old. Install a current one before opening files from strangers.');
    }
    const timings = Object.entries<number>({ ...result.timings });
    return {
      ...deliveredFiles([...result.stems, ...result.extras].map(({ name, path }) => [name, path])),
      bpm: result.bpm,
      key: result.key,
      duration_seconds: result.durationSeconds,
      gain: result.gain,
      warnings: result.warnings,
      sample_rate: result.sampleRate,
      channels: result.channels,
      model: result.model,
      provider: result.provider,
      timings: Object.fromEntries(timings.map(([stage, seconds]) => [snakeCase(stage), Number(seconds.toFixed(3))])),
    };
  }

  async ownStems(): Promise<string[]> {
    return (await installedModels(this.#modelDirectory)).flatMap(ownStems);
  }

  close(): Promise<void> {
    return this.#separator.close();
  }
}
