import { join } from 'node:path';
import {
  type AddedModel,
  addModel,
  catalogueEntry,
  DISABLED_FILE_NAME,
  installedModels,
  loadUvrTable,
  locateModels,
  type PullControl,
  pullModel,
} from '#audio';
import { forEachInput } from '../each-input.ts';
import { printable, ProgressBar } from '../progress-bar.ts';
import { stopSignal } from '../stop-signal.ts';
import { catalogueOf, modelDirectoryOf } from './model-places.ts';
import type { AddFlags, ModelsFlags } from './models.command.ts';

type Installed = AddedModel & { directory?: string };
type Install = (input: string, control: PullControl) => Promise<Installed>;

const REDRAW_STEP = 0.002;

/** A bar for each file. Chunks come far more often than a terminal needs. */
function fileProgress(): Required<Pick<PullControl, 'onProgress'>> & Disposable {
  let current: { name: string; bar: ProgressBar; drawn: number } | undefined;
  return {
    onProgress(name, fraction) {
      if (current?.name !== name) current = { name, bar: new ProgressBar(name), drawn: 0 };
      if (Math.abs(fraction - current.drawn) < REDRAW_STEP && fraction < 1) return;
      current.drawn = fraction;
      current.bar.update(fraction);
    },
    [Symbol.dispose]: () => current?.bar.clear(),
  };
}

async function reportSuccess(input: string, added: Installed, flags: ModelsFlags, print = console.log): Promise<void> {
  const { id, licence, commercial_use, run_with_real_weights } = added.manifest;
  const { directory = join(modelDirectoryOf(flags), id) } = added;
  const warnings = [...added.warnings];
  if (!commercial_use) warnings.push('Its licence grants no commercial use.');
  if (!run_with_real_weights) warnings.push('Check it with `stemhouse evaluate` before you rely on it.');
  // Another model's broken manifest is not this one's failure.
  const usable = await installedModels(modelDirectoryOf(flags)).catch(() => undefined);
  if (usable?.every((model) => model.id !== id)) warnings.push(`It stays unused while ${DISABLED_FILE_NAME} names it.`);

  if (flags.json) console.log(JSON.stringify({ input, id, directory, licence, commercial_use, warnings }));
  else print(printable(`${id} (${licence}) is installed in ${directory}`));
  for (const warning of warnings) console.error(printable(`${id}: ${warning}`));
}

async function withProgress(
  install: (control: PullControl) => Promise<Installed>,
  signal: AbortSignal,
): Promise<Installed> {
  using progress = fileProgress();
  return await install({ signal, onProgress: progress.onProgress });
}

/** Returns the exit code. */
async function installEach(inputs: string[], flags: ModelsFlags, install: Install): Promise<number> {
  const signal = stopSignal();
  const run = { signal, json: flags.json ?? false, stopMessage: 'Stopped. Run it again to resume.' };
  return forEachInput(
    inputs.map((path) => ({ path })),
    run,
    async ({ path: input }) =>
      reportSuccess(input, await withProgress((control) => install(input, control), signal), flags),
  );
}

export async function pullByName(name: string, flags: ModelsFlags, control: PullControl): Promise<Installed> {
  const modelDirectory = modelDirectoryOf(flags);
  const entry = catalogueEntry(await catalogueOf(flags), name);
  const located = await locateModels(modelDirectory).catch(() => []);
  const bundled = located.find((model) => model.bundled && model.manifest.id === entry.id);
  return { ...(bundled ?? { manifest: await pullModel(entry, modelDirectory, control) }), warnings: [] };
}

/** For a pull in the course of another command, whose results have stdout to themselves. */
export async function pullWithNotice(name: string, flags: ModelsFlags, signal: AbortSignal): Promise<void> {
  await reportSuccess(
    name,
    await withProgress((control) => pullByName(name, flags, control), signal),
    flags,
    console.error,
  );
}

export function runPull(names: string[], flags: ModelsFlags): Promise<number> {
  return installEach(names, flags, (name, control) => pullByName(name, flags, control));
}

export function runAdd(paths: string[], flags: AddFlags): Promise<number> {
  return installEach([paths.join(' ')], flags, async (_, control) => {
    const known = { catalogue: await catalogueOf(flags), uvrTable: await loadUvrTable() };
    return addModel({
      paths,
      as: flags.as,
      id: flags.id,
      modelDirectory: modelDirectoryOf(flags),
      ...known,
      ...control,
    });
  });
}
