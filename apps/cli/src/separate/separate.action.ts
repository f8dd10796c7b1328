import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { outputFileName, type SeparationOptions, stemNames } from '#audio/separation';
import { forEachInput } from '../each-input.ts';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { formatClock, printable, ProgressBar } from '../progress-bar.ts';
import { stopSignal } from '../stop-signal.ts';
import { Destinations } from './destinations.ts';
import { findInputs, type Input } from './find-inputs.ts';
import { LocalSeparator } from './local-separator.ts';
import { optionsOrComplaint } from './option-flags.ts';
import type { SeparateFlags } from './separate.command.ts';
import type { BackendResult, SeparationBackend } from './separation-backend.ts';

interface Batch {
  backend: SeparationBackend;
  destinations: Destinations;
  options: SeparationOptions;
  signal: AbortSignal;
}

async function createBackend(flags: SeparateFlags): Promise<SeparationBackend> {
  if (flags.server && flags.apiKey) {
    const { RemoteSeparator } = await import('./remote-separator.ts');
    return new RemoteSeparator(flags.server, flags.apiKey);
  }
  return new LocalSeparator(separatorSettings(flags));
}

async function separateInput(input: Input, label: string, batch: Batch): Promise<BackendResult> {
  if ('error' in input) throw input.error;
  const { backend, destinations, options, signal } = batch;
  const destination = await destinations.choose(input);
  const existed = existsSync(destination);
  const bar = new ProgressBar(label);
  try {
    const onProgress = (fraction: number): void => bar.update(fraction);
    const result = await backend.separate({ inputPath: input.path, destination, options, onProgress, signal });
    await destinations.claim(destination, input.realPath);
    return result;
  } catch (error) {
    if (!existed) await rmdir(destination).catch(() => undefined);
    throw error;
  } finally {
    bar.clear();
  }
}

function reportSuccess(input: string, result: BackendResult, seconds: number, json: boolean): void {
  const notes = [...result.warnings];
  if (result.gain !== 1) notes.push(`All stems share a gain of ${(20 * Math.log10(result.gain)).toFixed(2)} dB.`);
  for (const note of notes) console.error(printable(`${input}: ${note}`));
  if (json) {
    console.log(JSON.stringify({ input, ...result }));
    return;
  }
  console.log(printable(`${input}: ${formatClock(result.duration_seconds)} separated in ${seconds.toFixed(1)} s`));
  for (const path of Object.values(result.stems)) console.log(`  ${printable(path)}`);
}

/** Returns the exit code. */
export async function runSeparate(paths: string[], flags: SeparateFlags): Promise<number> {
  const options = optionsOrComplaint(flags);
  if (!options) return EXIT.usage;

  const signal = stopSignal();
  const json = flags.json ?? false;
  const inputs = await findInputs(paths, flags.out);
  const destinations = new Destinations(
    flags.out,
    stemNames(options).map((stem) => outputFileName(options, stem)),
    inputs.flatMap((input) => ('realPath' in input ? [input.realPath] : [])),
  );
  const backend = await createBackend(flags);
  const exitCode = await forEachInput(inputs, { signal, json }, async (input, label) => {
    const startedAt = performance.now();
    const result = await separateInput(input, label, { backend, destinations, options, signal });
    reportSuccess(input.path, result, (performance.now() - startedAt) / 1000, json);
  });
  await backend.close();
  return exitCode;
}
