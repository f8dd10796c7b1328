import { mkdir, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import {
  baseName,
  createScratchFolder,
  type ExportedTrack,
  type ExportOptions,
  exportTrack,
  separationOptionsSchema,
  Separator,
  type SeparatorSettings,
} from '#audio';
import { ProgressBar } from '../progress-bar.ts';
import type { Destination } from './destination.ts';
import type { PlacedTrack } from './existing-files.ts';
import type { ExportReport } from './export-report.ts';
import { inOrder } from './in-order.ts';
import type { LibraryIndex } from './library-index.ts';

interface Writing {
  options: ExportOptions;
  engine: SeparatorSettings;
  destination: Destination;
  index: LibraryIndex;
  report: ExportReport;
  signal: AbortSignal;
}

const MAX_TRACKS_AT_ONCE = 8;

/** Converts a track on each core, and publishes them in order. */
export async function writeLibrary(tracks: PlacedTrack[], writing: Writing): Promise<void> {
  const { options, destination, index, report, signal } = writing;
  await using scratch = await createScratchFolder(destination.path);
  // Its process starts with the first separation, if there is one.
  await using separator = new Separator(writing.engine);
  const folderOf = (track: PlacedTrack): string => join(scratch.path, String(tracks.indexOf(track)));

  const total = tracks.filter(({ isSkipped }) => !isSkipped).length;
  const bar = new ProgressBar(`Exporting ${total} ${total === 1 ? 'track' : 'tracks'}`);
  let done = 0;
  async function convert(track: PlacedTrack): Promise<ExportedTrack | undefined> {
    if (track.isSkipped) return undefined;
    let counted = 0;
    const onProgress = (fraction: number): void => {
      done += fraction - counted;
      counted = fraction;
      bar.update(Math.min(done / total + 1e-9, 1));
    };
    const scratchFolder = folderOf(track);
    const removeVocals = async (inputPath: string, onSegment: (fraction: number) => void): Promise<string> => {
      const { stems } = await separator.separate({
        inputPath,
        outputDirectory: scratchFolder,
        options: separationOptionsSchema.parse({
          stems: 2,
          single_stem: 'instrumental',
          audio_track: options.audio_track,
        }),
        onProgress: onSegment,
        signal,
      });
      return stems[0]?.path ?? '';
    };
    await mkdir(scratchFolder);
    const { source, details, name } = track;
    const request = { source, details, options, memberName: baseName(name), scratchFolder, removeVocals, signal };
    return exportTrack({ ...request, onProgress }).finally(() => signal.aborted || onProgress(1));
  }

  const atOnce = Math.min(availableParallelism(), MAX_TRACKS_AT_ONCE);
  for await (const outcome of inOrder(tracks, atOnce, convert)) {
    const track = outcome.item;
    bar.clear();
    signal.throwIfAborted();
    try {
      if ('error' in outcome) throw outcome.error;
      const exported = outcome.result;
      await destination.publish(exported?.paths.map((from, at) => ({ from, name: track.files[at] ?? '' })) ?? []);
      // A file that was skipped may be another song altogether.
      if (exported || (!track.isListed && index.wrote(track))) await index.add(track, scratch.path);
      bar.clear();
      report.track(track, exported ? 'written' : 'skipped', exported);
    } catch (error) {
      bar.clear();
      report.failed(track.input, error);
    }
    await rm(folderOf(track), { recursive: true, force: true });
  }
  bar.clear();
}
