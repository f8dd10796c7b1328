import { installedModels, ownStems, Separator, type SeparatorSettings } from '#audio/separation';
import {
  type BackendRequest,
  type BackendResult,
  deliveredFiles,
  type SeparationBackend,
} from './separation-backend.ts';

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** Separates on this machine, with one warm engine for all the inputs. */
export class LocalSeparator implements SeparationBackend {
  readonly #separator: Separator;
  readonly #modelDirectory: string | undefined;
  #notedOldFfmpeg = false;

  constructor(settings: SeparatorSettings) {
    this.#separator = new Separator(settings);
    this.#modelDirectory = settings.modelDirectory;
  }

  async separate({ destination, ...request }: BackendRequest): Promise<BackendResult> {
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
