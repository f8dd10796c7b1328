import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import {
  assertOptionsAgree,
  chooseProvider,
  type SeparationOptions,
  separationOptionsSchema,
  StemhouseError,
} from '#audio/separation';
import { Destinations } from '../separate/destinations.ts';
import { findInputs } from '../separate/find-inputs.ts';
import { LocalSeparator } from '../separate/local-separator.ts';
import type { Call, HostSettings, Results } from './host-messages.ts';
import type { Model, Separation } from './index.ts';

interface Control {
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
}

function parseOptions(config: unknown): SeparationOptions {
  const { data: options, error } = separationOptionsSchema.safeParse(config);
  if (error) {
    const faults = error.issues.map(({ path, message }) =>
      path.length > 0 ? `${path.join('.')}: ${message}` : message,
    );
    throw new StemhouseError('invalid_request', faults.join('; '));
  }
  assertOptionsAgree(options);
  return options;
}

async function listed(): Promise<Model[]> {
  const { listModels } = await import('#audio');
  const { catalogueOf, modelDirectoryOf } = await import('../models/model-places.ts');
  const models = await listModels(await catalogueOf({}), modelDirectoryOf({}));
  return models.flatMap(({ id, name, status, stems, licence, commercial_use, size_bytes }) =>
    status === 'unsupported' ? [] : { id, name, status, stems, licence, commercial_use, size_bytes },
  );
}

async function pull(name: string, { signal, onProgress }: Control): Promise<Model> {
  const { pullByName } = await import('../models/install.action.ts');
  const { manifest } = await pullByName(name, {}, { signal, onProgress: (_, fraction) => onProgress(fraction) });
  const model = (await listed()).find(({ id }) => id === manifest.id);
  if (!model) throw new StemhouseError('model_unavailable', `Model ${manifest.id} is not where it was installed.`);
  return model;
}

/** Carries out the library's calls with the code behind the commands, so that both write the same files. */
export class Host {
  readonly #settings: HostSettings;
  #separator: Promise<LocalSeparator> | undefined;
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(settings: HostSettings) {
    this.#settings = settings;
  }

  perform(call: Call, control: Control): Promise<Results[keyof Results]> {
    if (call.method === 'models') return listed();
    if (call.method === 'pull') return this.#inTurn(control.signal, () => pull(call.name, control));
    const options = parseOptions(call.config);
    return this.#inTurn(control.signal, () => this.#separate(call, options, control));
  }

  async close(): Promise<void> {
    await (await this.#separator)?.close();
  }

  async #separate(
    call: { input: string; out: string },
    options: SeparationOptions,
    control: Control,
  ): Promise<Separation> {
    if ((await stat(call.input).catch(() => undefined))?.isDirectory()) {
      throw new StemhouseError('invalid_request', 'The input is a folder. Separate its files one by one.');
    }
    const [input] = (await findInputs([call.input])).inputs;
    if (!input || 'error' in input) throw input?.error ?? new StemhouseError('not_found', 'No such file.');
    const separator = await (this.#separator ??= this.#createSeparator());
    const destinations = await Destinations.for(call.out, options, separator, [input.realPath]);
    const destination = await destinations.choose(input);
    return destinations.fill(destination, input.realPath, () =>
      separator.separate({ inputPath: input.path, destination, options, ...control }),
    );
  }

  async #createSeparator(): Promise<LocalSeparator> {
    const { provider, threads } = this.#settings;
    return new LocalSeparator({
      provider: provider === 'auto' ? (await chooseProvider()).provider : provider,
      threads,
    });
  }

  /** Two inputs of one name must not choose their folders at once. A call that is aborted does not wait for its turn. */
  #inTurn<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    const earlier = this.#lastTurn;
    const result = Promise.race([earlier, signal.aborted || once(signal, 'abort')]).then(() => {
      signal.throwIfAborted();
      return work();
    });
    this.#lastTurn = Promise.allSettled([earlier, result]).then(() => undefined);
    return result;
  }
}
