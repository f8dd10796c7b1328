import { evaluate, installedModels, planSeparation, Separator } from '#audio';
import { debug } from '../debug.ts';
import { reportFailure } from '../each-input.ts';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { offerToPull } from '../models/offer-pull.ts';
import { printable, ProgressBar } from '../progress-bar.ts';
import { optionsOrComplaint } from '../separate/option-flags.ts';
import { stopSignal } from '../stop-signal.ts';
import type { EvaluateFlags } from './evaluate.command.ts';
import { missedGates } from './gates.ts';
import { printReport, toJson, unwritable, writeCsv } from './report.ts';

/** Returns the exit code. */
export async function runEvaluate(directory: string, flags: EvaluateFlags): Promise<number> {
  const options = optionsOrComplaint(flags);
  if (!options) return EXIT.usage;
  // Known now, it does not cost an hour of separation.
  const obstacle = flags.csv === undefined ? undefined : await unwritable(flags.csv);
  if (obstacle) {
    console.error(printable(`error: --csv: ${obstacle}`));
    return EXIT.usage;
  }

  const signal = stopSignal();
  const settings = separatorSettings(flags);
  await offerToPull(options, settings.modelDirectory, signal);
  await using separator = new Separator(settings);
  const bar = new ProgressBar(directory);
  try {
    signal.throwIfAborted();
    const plan = planSeparation(options, await installedModels(settings.modelDirectory));
    debug('plan', plan);
    const onProgress = (fraction: number): void => bar.update(fraction);
    const evaluation = await evaluate({ directory, separator, options, plan, signal, onProgress });
    bar.clear();
    const missed = missedGates(evaluation, flags);
    const passed = missed.length + evaluation.failures.length === 0;
    if (flags.json) console.log(JSON.stringify({ input: directory, ...toJson(evaluation, plan), passed }));
    else printReport(evaluation, plan);
    if (flags.csv !== undefined) await writeCsv(flags.csv, evaluation, plan);
    for (const { name, error } of evaluation.failures) reportFailure(name, error, false);
    for (const message of missed) console.error(`error: ${message}`);
    return passed ? EXIT.ok : EXIT.failed;
  } catch (error) {
    bar.clear();
    if (signal.aborted) console.error('Stopped.');
    else reportFailure(directory, error, flags.json ?? false);
    return signal.aborted ? EXIT.interrupted : EXIT.failed;
  }
}
