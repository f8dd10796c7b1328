import { access, constants, mkdir, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type Evaluation, type SeparationPlan, toCsv } from '#audio';
import { printable } from '../progress-bar.ts';
import { textTable } from '../text-table.ts';

type Score = number | null | undefined;

const decibels = (sdr: Score): string => (sdr === null ? 'silent' : (sdr?.toFixed(2) ?? ''));
const rounded = (value: Score): number | undefined =>
  typeof value === 'number' ? Number(value.toFixed(4)) : undefined;

export function printReport(evaluation: Evaluation, plan: SeparationPlan): void {
  const { tracks, stems, overall, museval, worstTracks, realTimeFactor } = evaluation;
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
    ['museval', ...[...names.map((stem) => museval.stems[stem]), museval.overall ?? undefined].map(decibels)],
  ];
  console.log(textTable(rows, (column) => column > 0));
  console.log("\nmuseval: the median over each track's one-second frames, then over the tracks, as papers give it");
  console.log(`Models: ${plan.models.map(({ id }) => id).join(', ')}`);
  console.log(
    printable(`Worst: ${worstTracks.map(({ name, meanSdr }) => `${name} (${decibels(meanSdr)})`).join(', ')}`),
  );
  console.log(`Real-time factor: ${realTimeFactor?.toFixed(3) ?? ''} s of work for a second of audio`);
}

export function toJson(evaluation: Evaluation, plan: SeparationPlan): object {
  const { tracks, failures, stems, overall = null, museval, worstTracks, realTimeFactor } = evaluation;
  return {
    models: plan.models.map(({ id }) => id),
    tracks: tracks.map((track) => ({
      name: track.name,
      sdr: track.sdr,
      mean_sdr: track.meanSdr,
      museval_sdr: track.musevalSdr,
      museval_frames: track.musevalFrames,
      duration_seconds: track.durationSeconds,
    })),
    failures: failures.map(({ name, error: { code, message } }) => ({ name, error: { code, message } })),
    stems,
    overall,
    museval,
    worst_tracks: worstTracks.map(({ name }) => name),
    real_time_factor: realTimeFactor,
  };
}

/** Why a file cannot be written there, if it cannot. Its folder is made, and a file that exists is left as it is. */
export async function unwritable(path: string): Promise<string | undefined> {
  const existing = await stat(path).catch(() => undefined);
  if (path === '' || path.endsWith('/') || existing?.isDirectory())
    return 'Give the path of a file, such as scores.csv.';
  try {
    await mkdir(dirname(path), { recursive: true });
    await access(existing ? path : dirname(path), constants.W_OK);
    return undefined;
  } catch (error) {
    return `${path} cannot be written (${String((error as NodeJS.ErrnoException).code)}).`;
  }
}

/** A row for each track. One that could not be scored has only its error. */
export function writeCsv(path: string, { tracks, failures }: Evaluation, plan: SeparationPlan): Promise<void> {
  const names = plan.outputs.map(({ name }) => name);
  const rowOf = (
    name: string,
    track?: Evaluation['tracks'][number],
    error?: string,
  ): Parameters<typeof toCsv>[0][0] => ({
    track: name,
    duration_seconds: rounded(track?.durationSeconds),
    real_time_factor: rounded(track && track.separationSeconds / track.durationSeconds),
    sdr: rounded(track?.meanSdr),
    ...Object.fromEntries(names.map((stem) => [`sdr_${stem}`, rounded(track?.sdr[stem])])),
    ...Object.fromEntries(names.map((stem) => [`museval_sdr_${stem}`, rounded(track?.musevalSdr[stem])])),
    museval_frames: track?.musevalFrames,
    error,
  });
  const rows = [
    ...tracks.map((track) => rowOf(track.name, track)),
    ...failures.map(({ name, error }) => rowOf(name, undefined, error.message)),
  ];
  return writeFile(path, toCsv(rows));
}
