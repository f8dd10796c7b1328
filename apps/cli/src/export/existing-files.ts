import { StemhouseError } from '#audio';
import type { Destination } from './destination.ts';
import type { ExportReport } from './export-report.ts';
import type { ExportFlags } from './export.command.ts';
import type { LibraryTrack } from './plan-library.ts';
import type { Questions } from './questions.ts';

export type PlacedTrack = LibraryTrack & { targets: string[]; isSkipped: boolean };

interface Placing {
  destination: Destination;
  flags: ExportFlags;
  questions: Questions;
  report: ExportReport;
}

/** False if the user declined. */
export async function clearDestination({ destination, flags, questions, report }: Placing): Promise<boolean> {
  const entries = await destination.entriesToClear();
  if (entries.length === 0) return true;
  const contents = `everything in ${destination.path} (${entries.length} ${entries.length > 1 ? 'items' : 'item'})`;
  if (flags.dryRun) {
    report.note(`Would delete ${contents}.`);
  } else if (flags.yes || (await questions.choose(`Delete ${contents}?`, ['no', 'yes'])) === 'yes') {
    await destination.clear(entries);
  } else {
    report.note('Nothing was changed. Answer yes, or give --yes, to clear the folder.');
    return false;
  }
  return true;
}

/** Decides for each track whether it is written. All questions come now, so that the long part needs nobody. */
export async function placeTracks(tracks: LibraryTrack[], placing: Placing): Promise<PlacedTrack[]> {
  const { destination, flags, questions, report } = placing;
  let rule = flags.dryRun && flags.existing === 'ask' ? 'skip' : flags.existing;
  async function mayReplace(path: string): Promise<boolean> {
    if (rule !== 'ask') return rule !== 'skip';
    const answer = await questions.choose(`Replace ${path}?`, ['no', 'yes', 'all', 'skip all']);
    if (answer.endsWith('all')) rule = answer === 'all' ? 'replace' : 'skip';
    return answer === 'yes' || answer === 'all';
  }

  const placed: PlacedTrack[] = [];
  for (const track of tracks) {
    try {
      const places = await Promise.all(track.files.map((name) => destination.locate(name)));
      const existing = places.flatMap((place) => place.existing ?? []);
      for (const path of rule === 'skip' ? [] : existing) {
        if (!(await destination.isSource(path))) continue;
        throw new StemhouseError(
          'invalid_state',
          `${path} is a source and is never replaced. Choose another name or folder.`,
        );
      }
      const isSkipped = existing[0] !== undefined && !(await mayReplace(existing[0]));
      placed.push({ ...track, targets: isSkipped ? existing : places.map(({ target }) => target), isSkipped });
    } catch (error) {
      if (!(error instanceof StemhouseError)) throw error;
      report.failed(track.input, error);
    }
  }
  return placed;
}
