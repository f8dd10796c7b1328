import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type DrumPack, PACK_FILES, StemhouseError } from '#audio';
import { forEachFile } from '../each-input.ts';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { printable, ProgressBar } from '../progress-bar.ts';
import { Destinations } from '../separate/destinations.ts';
import { findNewInputs } from '../separate/earlier-results.ts';
import { Receipts, stampOf } from '../separate/receipts.ts';
import { stopSignal } from '../stop-signal.ts';
import type { DrumsFlags } from './drums.command.ts';
import { type MadePack, makePack, type PackWork } from './make-pack.ts';
import { orderFromFlags, type PackOrder } from './pack-order.ts';
import { StemCache } from './stem-cache.ts';

const hitCountOf = ({ clusters }: DrumPack): number => clusters.reduce((sum, { hit_count }) => sum + hit_count, 0);
const playedOf = ({ clusters }: DrumPack): DrumPack['clusters'] => clusters.filter(({ sample }) => sample !== null);

/** What `--json` prints, after `input`. */
function resultOf(folder: string, { pack, files, timings }: MadePack): object {
  const paths = files.filter(({ name }) => !name.includes('/')).map(({ role, name }) => [role, join(folder, name)]);
  return {
    directory: folder,
    ...(Object.fromEntries(paths) as object),
    empty: pack.empty_reason !== null,
    message: pack.empty_reason,
    hit_count: hitCountOf(pack),
    sample_count: playedOf(pack).length,
    bpm: pack.bpm,
    duration_seconds: pack.duration_seconds,
    warnings: pack.warnings,
    timings: Object.fromEntries(timings.map(({ stage, seconds }) => [stage, seconds])),
  };
}

function describePack(input: string, folder: string, pack: DrumPack): void {
  const [hitCount, played] = [hitCountOf(pack), playedOf(pack)];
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
  const search = await findNewInputs(paths, flags.out, signal);
  const realPaths = search.inputs.flatMap((input) => ('realPath' in input ? [input.realPath] : []));
  const destinations = new Destinations(flags.out, Object.values(PACK_FILES), realPaths);
  await using stems = new StemCache(separatorSettings(flags));
  return await forEachFile(search, { signal, json, verb: 'made' }, async (file, label) => {
    const { path: input, realPath } = file;
    const outputDirectory = await destinations.choose(file);
    const [receipts, inputStamp] = await Promise.all([Receipts.of(outputDirectory), stampOf(realPath)]);
    const recipe = { order, zip, models: flags.modelDir };
    const earlier = flags.skipExisting && (await receipts.find<object>(recipe, inputStamp));
    if (earlier) {
      await destinations.claim(outputDirectory, realPath);
      const line = { input, ...earlier, timings: undefined, skipped: true };
      console.log(json ? JSON.stringify(line) : printable(`${input}: skipped, its pack is there`));
      return true;
    }

    const made = await makeWithProgress(label, { inputPath: input, outputDirectory, order, zip, stems, signal });
    const result = resultOf(outputDirectory, made);
    await destinations.claim(outputDirectory, realPath);
    await receipts.add(
      recipe,
      inputStamp,
      result,
      made.files.map(({ name }) => name),
    );
    for (const warning of made.pack.warnings) console.error(printable(`${input}: ${warning}`));
    if (json) console.log(JSON.stringify({ input, ...result }));
    else describePack(input, outputDirectory, made.pack);
    return false;
  });
}
