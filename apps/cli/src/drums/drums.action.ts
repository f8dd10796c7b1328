import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { PACK_FILES, StemhouseError } from '#audio';
import { forEachInput } from '../each-input.ts';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { printable, ProgressBar } from '../progress-bar.ts';
import { Destinations } from '../separate/destinations.ts';
import { findInputs } from '../separate/find-inputs.ts';
import { stopSignal } from '../stop-signal.ts';
import type { DrumsFlags } from './drums.command.ts';
import { type MadePack, makePack, type PackWork } from './make-pack.ts';
import { orderFromFlags, type PackOrder } from './pack-order.ts';
import { StemCache } from './stem-cache.ts';

function reportSuccess(input: string, folder: string, { pack, files, timings }: MadePack, json: boolean): void {
  for (const warning of pack.warnings) console.error(printable(`${input}: ${warning}`));
  const hitCount = pack.clusters.reduce((sum, { hit_count }) => sum + hit_count, 0);
  const played = pack.clusters.filter(({ sample }) => sample !== null);
  if (json) {
    const paths = files.filter(({ name }) => !name.includes('/')).map(({ role, name }) => [role, join(folder, name)]);
    const result = {
      input,
      directory: folder,
      ...(Object.fromEntries(paths) as object),
      empty: pack.empty_reason !== null,
      message: pack.empty_reason,
      hit_count: hitCount,
      sample_count: played.length,
      bpm: pack.bpm,
      duration_seconds: pack.duration_seconds,
      warnings: pack.warnings,
      timings: Object.fromEntries(timings.map(({ stage, seconds }) => [stage, seconds])),
    };
    console.log(JSON.stringify(result));
    return;
  }
  const tempo = pack.bpm === null ? 'no steady beat' : `${pack.bpm} BPM`;
  const summary =
    pack.empty_reason === null
      ? `${hitCount} ${hitCount === 1 ? 'hit' : 'hits'}, ${tempo}`
      : `${pack.empty_reason} The pack is empty.`;
  console.log(printable(`${input}: ${summary}`));
  for (const { name, note, hit_count } of played)
    console.log(`  ${name.padEnd(10)} note ${note} ${String(hit_count).padStart(5)}`);
  console.log(`  ${printable(join(folder, PACK_FILES.manifest))}`);
}

async function makeWithProgress(label: string, work: Omit<PackWork, 'onProgress'>): Promise<MadePack> {
  const existed = existsSync(work.outputDirectory);
  const bar = new ProgressBar(label);
  try {
    return await makePack({ ...work, onProgress: (fraction) => bar.update(fraction) });
  } catch (error) {
    if (!existed) await rmdir(work.outputDirectory).catch(() => undefined);
    throw error;
  } finally {
    bar.clear();
  }
}

/** Returns the exit code. */
export async function runDrums(paths: string[], flags: DrumsFlags): Promise<number> {
  let order: PackOrder;
  try {
    order = await orderFromFlags(flags);
  } catch (error) {
    if (!(error instanceof StemhouseError)) throw error;
    console.error(printable(`error: ${error.message}`));
    return EXIT.usage;
  }

  const signal = stopSignal();
  const { json = false, zip } = flags;
  const inputs = await findInputs(paths, flags.out);
  const realPaths = inputs.flatMap((input) => ('realPath' in input ? [input.realPath] : []));
  const destinations = new Destinations(flags.out, Object.values(PACK_FILES), realPaths);
  await using stems = new StemCache(separatorSettings(flags));
  return await forEachInput(inputs, { signal, json }, async (input, label) => {
    if ('error' in input) throw input.error;
    const outputDirectory = await destinations.choose(input);
    const made = await makeWithProgress(label, { inputPath: input.path, outputDirectory, order, zip, stems, signal });
    await destinations.claim(outputDirectory, input.realPath);
    reportSuccess(input.path, outputDirectory, made, json);
  });
}
