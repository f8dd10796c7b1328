import { resolve } from 'node:path';
import { readDetailsSheet, readLyrics, showsGraphics, StemhouseError } from '#audio';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { stopSignal } from '../stop-signal.ts';
import { Destination } from './destination.ts';
import { clearDestination, placeTracks } from './existing-files.ts';
import { exportOptionsFromFlags, parseTextFile } from './export-inputs.ts';
import { explained, ExportReport } from './export-report.ts';
import type { ExportFlags } from './export.command.ts';
import { findTracks } from './find-tracks.ts';
import { LibraryIndex } from './library-index.ts';
import { planLibrary } from './plan-library.ts';
import { Questions } from './questions.ts';
import { writeLibrary } from './write-library.ts';

/** False if the user declined to clear the destination. Throws for a fault that concerns the whole run. */
async function exportPile(
  paths: string[],
  flags: ExportFlags,
  report: ExportReport,
  signal: AbortSignal,
): Promise<boolean> {
  const options = exportOptionsFromFlags(flags);
  const { csv, lyrics } = flags;
  const sheet =
    csv === undefined ? undefined : await parseTextFile(csv, (bytes) => readDetailsSheet(bytes, options.encoding));
  const { all, passedOver } = await findTracks(paths, flags.out, options.encoding);
  const found = all.filter((track) => 'source' in track);
  const companions = found.flatMap(({ source }) => [source.path, source.graphicsPath, source.lyricsPath]);
  const sources = [...paths, csv, lyrics, ...companions, ...all.map(({ input }) => input)];
  const used = new Set(sources.map((path) => path && resolve(path)));
  report.passedOver = { ...passedOver, other: passedOver.other.filter((path) => !used.has(resolve(path))) };
  const destination = await Destination.open(
    flags.out,
    [...new Set(sources)].filter((path) => path !== undefined),
  );

  if (lyrics !== undefined) {
    const refusal = !showsGraphics(options.format)
      ? `--lyrics needs a format with graphics, which ${options.format} is not.`
      : found.length > 1 && `--lyrics is for one track, not ${found.length}. Put each song's lyrics beside it.`;
    if (refusal) throw new StemhouseError('invalid_request', refusal);
    await parseTextFile(lyrics, (bytes) => readLyrics(bytes, options.encoding));
    for (const { source } of found) Object.assign(source, { lyricsPath: lyrics, prefersLyrics: true });
  }
  const clears = flags.existing === 'clear';
  if (clears) await destination.entriesToClear();
  const index = await LibraryIndex.open(destination, options, clears);
  for (const warning of index.warnings) report.note(warning);
  for (const track of all) if ('error' in track) report.failed(track.input, track.error);
  if (all.length === 0) throw new StemhouseError('not_found', 'None of these files is a track.');

  const planned = await planLibrary(found, { options, sheet, index, report, signal });
  if (planned.length === 0) return true;
  using questions = new Questions(signal);
  const placing = { destination, flags, questions, report };
  if (clears && !(await clearDestination(placing))) return false;
  const tracks = await placeTracks(planned, placing);

  if (flags.dryRun) for (const track of tracks) report.track(track, track.isSkipped ? 'skipped' : 'planned');
  else await writeLibrary(tracks, { options, engine: separatorSettings(flags), destination, index, report, signal });
  return true;
}

/** Returns the exit code. */
export async function runExport(paths: string[], flags: ExportFlags): Promise<number> {
  const signal = stopSignal();
  const report = new ExportReport(flags.json ?? false);
  try {
    if (!(await exportPile(paths, flags, report, signal))) return EXIT.failed;
  } catch (thrown) {
    if (!signal.aborted) {
      const error = explained(thrown);
      if (!(error instanceof StemhouseError)) throw error;
      report.note(`error: ${error.message}`);
      return error.httpStatus < 500 ? EXIT.usage : EXIT.failed;
    }
  }
  report.summarize(flags.dryRun ?? false, signal.aborted);
  return signal.aborted ? EXIT.interrupted : report.hasFailures ? EXIT.failed : EXIT.ok;
}
