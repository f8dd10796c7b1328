import { evaluate, type Evaluation, installedModels, planSeparation, type SeparationPlan, Separator } from '#audio';
import { reportFailure } from '../each-input.ts';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { printable, ProgressBar } from '../progress-bar.ts';
import { optionsOrComplaint } from '../separate/option-flags.ts';
import { stopSignal } from '../stop-signal.ts';
import { textTable } from '../text-table.ts';
import type { EvaluateFlags, Floor } from './evaluate.command.ts';

const decibels = (sdr: number | null | undefined): string => (sdr === null ? 'silent' : (sdr?.toFixed(2) ?? ''));

function missedFloors({ stems, overall }: Evaluation, floors: Floor[]): string[] {
  return floors.flatMap(({ stem, sdr }) => {
    const summary = stem === undefined ? overall : Object.entries(stems).find(([name]) => name === stem)?.[1];
    const subject = stem ?? 'all stems';
    if (!summary) return `There is no score for ${subject} to hold against the floor of ${sdr} dB.`;
    return summary.mean < sdr
      ? `The mean SDR of ${subject} is ${summary.mean.toFixed(3)} dB, under the floor of ${sdr} dB.`
      : [];
  });
}

function printReport({ tracks, stems, overall, worstTracks, realTimeFactor }: Evaluation, plan: SeparationPlan): void {
  if (tracks.length === 0) return;
  const names = plan.outputs.map(({ name }) => name);
  const rows = [
    ['SDR in dB', ...names, 'all'],
    ...tracks.map(({ name, sdr, meanSdr }) => [name, ...names.map((stem) => decibels(sdr[stem])), decibels(meanSdr)]),
    [],
    ...(['mean', 'median'] as const).map((figure) => [
      figure,
      ...[...names.map((stem) => stems[stem]), overall].map((summary) => decibels(summary?.[figure])),
    ]),
  ];
  console.log(textTable(rows, (column) => column > 0));
  console.log(`\nModels: ${plan.models.map(({ id }) => id).join(', ')}`);
  console.log(
    printable(`Worst: ${worstTracks.map(({ name, meanSdr }) => `${name} (${decibels(meanSdr)})`).join(', ')}`),
  );
  console.log(`Real-time factor: ${realTimeFactor?.toFixed(3) ?? ''} s of work for a second of audio`);
}

function toJson(evaluation: Evaluation, plan: SeparationPlan): object {
  const { tracks, failures, stems, overall = null, worstTracks, realTimeFactor } = evaluation;
  return {
    models: plan.models.map(({ id }) => id),
    tracks: tracks.map(({ name, sdr, meanSdr, durationSeconds }) => ({
      name,
      sdr,
      mean_sdr: meanSdr,
      duration_seconds: durationSeconds,
    })),
    failures: failures.map(({ name, error: { code, message } }) => ({ name, error: { code, message } })),
    stems,
    overall,
    worst_tracks: worstTracks.map(({ name }) => name),
    real_time_factor: realTimeFactor,
  };
}

/** Returns the exit code. */
export async function runEvaluate(directory: string, flags: EvaluateFlags): Promise<number> {
  const options = optionsOrComplaint(flags);
  if (!options) return EXIT.usage;

  const signal = stopSignal();
  const settings = separatorSettings(flags);
  await using separator = new Separator(settings);
  const bar = new ProgressBar(directory);
  try {
    const plan = planSeparation(options, await installedModels(settings.modelDirectory));
    const onProgress = (fraction: number): void => bar.update(fraction);
    const evaluation = await evaluate({ directory, separator, options, plan, signal, onProgress });
    bar.clear();
    const missed = missedFloors(evaluation, flags.minSdr ?? []);
    const passed = missed.length + evaluation.failures.length === 0;
    if (flags.json) console.log(JSON.stringify({ input: directory, ...toJson(evaluation, plan), passed }));
    else printReport(evaluation, plan);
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
