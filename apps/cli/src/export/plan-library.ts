import { mkdtempDisposable } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type DetailsSheet,
  type ExportOptions,
  inspectTrack,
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
import { type LibraryIndex, originOf } from './library-index.ts';

type InspectedTrack = FoundTrack & { tags: TrackDetails; origin: string };

export type LibraryTrack = InspectedTrack & PlannedTrack;

interface Planning {
  options: ExportOptions;
  sheet: DetailsSheet | undefined;
  index: LibraryIndex;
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

/** Where the destination is the source folder, a second run finds the first one's files beside their sources. */
async function withoutEarlierOutputs(tracks: InspectedTrack[], index: LibraryIndex): Promise<InspectedTrack[]> {
  const madeFrom = await Promise.all(tracks.map(({ source }) => index.madeFrom(source.path)));
  const sources = new Set<string | undefined>(tracks.filter((_, at) => !madeFrom[at]).map(({ origin }) => origin));
  return tracks.filter((_, at) => !sources.has(madeFrom[at]));
}

/** Reads every track's details and names it. A track that cannot be read is reported and takes no number. */
export async function planLibrary(found: FoundTrack[], planning: Planning): Promise<LibraryTrack[]> {
  const { options, sheet, index, report, signal } = planning;
  const inspected: InspectedTrack[] = [];
  const bar = new ProgressBar('Reading');
  let done = 0;
  for await (const outcome of inOrder(found, availableParallelism(), (track) => inspect(track, planning))) {
    bar.clear();
    signal.throwIfAborted();
    if ('error' in outcome) report.failed(outcome.item.input, outcome.error);
    else inspected.push(outcome.result);
    if (process.stderr.isTTY) bar.update(++done / found.length);
  }
  bar.clear();

  const tracks = await withoutEarlierOutputs(inspected, index);
  const rows = sheet && matchSheet(sheet, planExport(tracks, options));
  for (const warning of [...(sheet?.warnings ?? []), ...(rows?.warnings ?? [])]) report.note(`CSV: ${warning}`);
  const stated = tracks.map((track, position) => ({ ...track, stated: rows?.details[position] }));
  return planExport(stated, options, index.listed);
}
