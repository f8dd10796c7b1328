import { mkdtempDisposable } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type DetailsSheet,
  type ExportOptions,
  inspectTrack,
  type ListedTrack,
  matchSheet,
  planExport,
  type PlannedTrack,
  showsGraphics,
  type TrackDetails,
} from '#audio';
import { ProgressBar } from '../progress-bar.ts';
import type { ExportReport } from './export-report.ts';
import type { FoundTrack } from './find-tracks.ts';
import { inOrder } from './in-order.ts';
import { originOf } from './library-index.ts';

type InspectedTrack = FoundTrack & { tags: TrackDetails; origin: string };

export type LibraryTrack = InspectedTrack & PlannedTrack;

interface Planning {
  options: ExportOptions;
  sheet: DetailsSheet | undefined;
  listed: ListedTrack[];
  report: ExportReport;
  signal: AbortSignal;
}

async function inspect(track: FoundTrack, { options, signal }: Planning): Promise<InspectedTrack> {
  const { path, fileName, song } = track.source;
  // Faulty graphics must not fail a format that has no use for them.
  const source = showsGraphics(options.format) ? track.source : { path, fileName, song };
  await using scratch = await mkdtempDisposable(join(tmpdir(), 'stemhouse-export-'));
  const tags = await inspectTrack(source, { ...options, scratchFolder: scratch.path, signal });
  return { ...track, source, tags, origin: await originOf(source) };
}

/** Reads every track's details and names it. A track that cannot be read is reported and takes no number. */
export async function planLibrary(found: FoundTrack[], planning: Planning): Promise<LibraryTrack[]> {
  const { options, sheet, listed, report, signal } = planning;
  const tracks: InspectedTrack[] = [];
  const bar = new ProgressBar('Reading');
  let done = 0;
  for await (const outcome of inOrder(found, availableParallelism(), (track) => inspect(track, planning))) {
    bar.clear();
    signal.throwIfAborted();
    if ('error' in outcome) report.failed(outcome.item.input, outcome.error);
    else tracks.push(outcome.result);
    if (process.stderr.isTTY) bar.update(++done / found.length);
  }
  bar.clear();

  const rows = sheet && matchSheet(sheet, planExport(tracks, options));
  for (const warning of [...(sheet?.warnings ?? []), ...(rows?.warnings ?? [])]) report.note(`CSV: ${warning}`);
  const stated = tracks.map((track, position) => ({ ...track, stated: rows?.details[position] }));
  return planExport(stated, options, listed);
}
