import { type ExportedTrack, type PlannedTrack, StemhouseError } from '#audio';
import { reportFailure } from '../each-input.ts';
import { printable } from '../progress-bar.ts';
import { describePassedOver, type PassedOver } from '../separate/find-inputs.ts';

export type TrackStatus = 'written' | 'skipped' | 'planned';

const SYSTEM_FAULTS: Record<string, string> = {
  EACCES: 'Permission was denied',
  EPERM: 'Permission was denied',
  EROFS: 'The disk is read-only',
  ENOSPC: 'The disk is full',
  ENOENT: 'A file is missing',
  EEXIST: 'A file is in the way of a folder',
  ENOTDIR: 'A file is in the way of a folder',
  EISDIR: 'A folder is in the place of a file',
};

/** A fault of the user's disk deserves a sentence, not a stack trace. */
export function explained(error: unknown): unknown {
  const { code = '', path } = error as NodeJS.ErrnoException;
  const reason = SYSTEM_FAULTS[code];
  return reason ? new StemhouseError('invalid_state', path ? `${reason}: ${path}` : `${reason}.`) : error;
}

/** A line for each track, and the closing count. */
export class ExportReport {
  passedOver: PassedOver = { other: [], hidden: [], results: [] };
  readonly #counts = { written: 0, planned: 0, skipped: 0, failed: 0 };

  constructor(private readonly json: boolean) {}

  get hasFailures(): boolean {
    return this.#counts.failed > 0;
  }

  note(text: string): void {
    console.error(printable(text));
  }

  failed(input: string, error: unknown): void {
    this.#counts.failed++;
    reportFailure(input, explained(error), this.json);
  }

  track(
    track: PlannedTrack & { input: string; targets: string[] },
    status: TrackStatus,
    exported?: ExportedTrack,
  ): void {
    this.#counts[status]++;
    const { input, entry, details, targets } = track;
    const warnings = [...track.warnings, ...(exported?.warnings ?? [])];
    for (const warning of warnings) this.note(`${input}: ${warning}`);
    if (this.json) {
      const made = exported && { duration_seconds: exported.durationSeconds, graphics: exported.graphics };
      console.log(JSON.stringify({ input, status, index: entry.index, files: targets, details, ...made, warnings }));
    } else {
      const outcome = status === 'skipped' ? `: skipped, ${targets[0] ?? ''} exists` : ` -> ${targets.join(', ')}`;
      console.log(printable(input + outcome));
    }
  }

  summarize(isDryRun: boolean, wasStopped: boolean): void {
    const { written, planned, skipped, failed } = this.#counts;
    const done = isDryRun ? `${planned} to export` : `${written} exported`;
    const counts = `${done}, ${skipped} skipped, ${failed} failed.${describePassedOver(this.passedOver)}`;
    const summary = printable(`${wasStopped ? 'Stopped. ' : ''}${counts}`);
    console[this.json || wasStopped ? 'error' : 'log'](isDryRun ? `${summary} Nothing was changed.` : summary);
  }
}
