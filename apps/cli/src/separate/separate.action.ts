import type { SeparationOptions } from '#audio/separation';
import { debug } from '../debug.ts';
import { forEachFile } from '../each-input.ts';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { offerToPull } from '../models/offer-pull.ts';
import { formatClock, printable, ProgressBar } from '../progress-bar.ts';
import { stopSignal } from '../stop-signal.ts';
import { Destinations } from './destinations.ts';
import { findNewInputs } from './earlier-results.ts';
import type { FoundFile } from './find-inputs.ts';
import { LocalSeparator } from './local-separator.ts';
import { optionsOrComplaint } from './option-flags.ts';
import { Receipts, stampOf } from './receipts.ts';
import type { SeparateFlags } from './separate.command.ts';
import { type BackendResult, pathsOf, type SeparationBackend } from './separation-backend.ts';

interface Batch {
  backend: SeparationBackend;
  destinations: Destinations;
  options: SeparationOptions;
  flags: SeparateFlags;
  signal: AbortSignal;
}

type Outcome = BackendResult & { skipped?: true };

async function createBackend(flags: SeparateFlags): Promise<SeparationBackend> {
  if (flags.server && flags.apiKey) {
    const { RemoteSeparator } = await import('./remote-separator.ts');
    return new RemoteSeparator(flags.server, flags.apiKey);
  }
  return new LocalSeparator(separatorSettings(flags));
}

async function separateInput(input: FoundFile, label: string, batch: Batch): Promise<Outcome> {
  const { backend, destinations, options, flags, signal } = batch;
  const destination = await destinations.choose(input);
  const [receipts, inputStamp] = await Promise.all([Receipts.of(destination), stampOf(input.realPath)]);
  const recipe = { options, models: flags.server ? undefined : flags.modelDir };
  const earlier = flags.skipExisting && (await receipts.find<BackendResult>(recipe, inputStamp));
  if (earlier) {
    await destinations.claim(destination, input.realPath);
    return { ...earlier, timings: undefined, credits: earlier.credits && 0, skipped: true };
  }

  const bar = new ProgressBar(label);
  try {
    const onProgress = (fraction: number): void => bar.update(fraction);
    const result = await destinations.fill(destination, input.realPath, () =>
      backend.separate({ inputPath: input.path, destination, options, onProgress, signal }),
    );
    debug('result', result);
    await receipts.add(recipe, inputStamp, result);
    return result;
  } finally {
    bar.clear();
  }
}

function reportSuccess(input: string, result: Outcome, seconds: number, json: boolean): void {
  if (result.skipped) {
    console.log(json ? JSON.stringify({ input, ...result }) : printable(`${input}: skipped, its stems are there`));
    return;
  }
  const notes = [...result.warnings];
  if (result.gain !== 1) notes.push(`All stems share a gain of ${(20 * Math.log10(result.gain)).toFixed(2)} dB.`);
  for (const note of notes) console.error(printable(`${input}: ${note}`));
  if (json) {
    console.log(JSON.stringify({ input, ...result }));
    return;
  }
  console.log(printable(`${input}: ${formatClock(result.duration_seconds)} separated in ${seconds.toFixed(1)} s`));
  for (const path of pathsOf(result)) console.log(`  ${printable(path)}`);
}

/** Returns the exit code. */
export async function runSeparate(paths: string[], flags: SeparateFlags): Promise<number> {
  const options = optionsOrComplaint(flags);
  if (!options) return EXIT.usage;

  const signal = stopSignal();
  const json = flags.json ?? false;
  const search = await findNewInputs(paths, flags.out, signal);
  if (!flags.server && search.inputs.some((input) => 'realPath' in input)) {
    await offerToPull(options, separatorSettings(flags).modelDirectory, signal);
  }
  const backend = await createBackend(flags);
  const realPaths = search.inputs.flatMap((input) => ('realPath' in input ? [input.realPath] : []));
  const destinations = await Destinations.for(flags.out, options, backend, realPaths);
  const exitCode = await forEachFile(search, { signal, json, verb: 'separated' }, async (input, label) => {
    const startedAt = performance.now();
    const result = await separateInput(input, label, { backend, destinations, options, flags, signal });
    reportSuccess(input.path, result, (performance.now() - startedAt) / 1000, json);
    return result.skipped ?? false;
  });
  await backend.close();
  return exitCode;
}
