import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { findSongs, MANIFEST_FILE_NAME, trainModel, type TrainingResult } from '#audio';
import { reportFailure } from '../each-input.ts';
import { EXIT } from '../exit-codes.ts';
import { printable } from '../progress-bar.ts';
import { stopSignal } from '../stop-signal.ts';
import type { TrainFlags } from './train.command.ts';
import { describeSdr, TrainingLog } from './training-log.ts';

function printResult(input: string, { step, best }: TrainingResult, { id, out, json }: TrainFlags): void {
  const manifest = join(out, MANIFEST_FILE_NAME);
  if (json) {
    const heldOut = { loss: best.loss, sdr: best.sdr };
    console.log(JSON.stringify({ input, id, manifest, steps: step, best_step: best.step, held_out: heldOut }));
  } else {
    console.log(`Kept step ${best.step} of ${step}. Held-out SDR: ${describeSdr(best)}.`);
    console.log(printable(`Install it with: stemhouse models add ${manifest}`));
  }
}

/** Returns the exit code. */
export async function runTrain(directory: string, flags: TrainFlags): Promise<number> {
  const { id, name, licence, input, minutes } = flags;
  const signal = stopSignal();
  const log = new TrainingLog();
  try {
    const result = await trainModel({
      ...flags,
      songs: await findSongs(directory, flags.stems, (message) => log.report({ type: 'warning', message })),
      settings: flags,
      label: { id, name, licence, input },
      folder: flags.out,
      cacheFolder: flags.cache,
      // This clock began with the process.
      deadline: minutes && minutes * 60_000,
      threads: flags.threads ?? availableParallelism(),
      signal,
      onEvent: log.report,
    });
    log.clear();
    printResult(directory, result, flags);
    if (signal.aborted) console.error('Stopped. Add --resume to go on.');
    return signal.aborted ? EXIT.interrupted : EXIT.ok;
  } catch (error) {
    log.clear();
    if (signal.aborted) console.error('Stopped.');
    else reportFailure(directory, error, flags.json ?? false);
    return signal.aborted ? EXIT.interrupted : EXIT.failed;
  }
}
