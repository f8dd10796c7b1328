import { type DrumAnalysis, type DrumEdit, replayEdits, StemhouseError } from '#domain';

export interface PackLog {
  revision: number;
  analysis: DrumAnalysis;
  edits: DrumEdit[];
}

/** Edits that the service has not confirmed, and the revision that they were made on. */
export interface Unsaved {
  baseRevision: number;
  edits: DrumEdit[];
}

/** Equal whatever the order of their fields, which Postgres does not keep. */
const textOf = (edit: DrumEdit | undefined): string => JSON.stringify(Object.entries(edit ?? {}).sort());

function canFollow(log: PackLog, edits: DrumEdit[]): boolean {
  try {
    replayEdits(log.analysis, [...log.edits, ...edits]);
    return true;
  } catch (error) {
    if (error instanceof StemhouseError) return false;
    throw error;
  }
}

/** Those of the unsaved edits that are still to be sent after a newer log, and how many had to be given up. */
export function rebaseEdits(log: PackLog, { baseRevision, edits }: Unsaved): { kept: DrumEdit[]; lost: number } {
  const start = log.edits.length - (log.revision - baseRevision);
  // They were made on an earlier analysis, whose hits and clusters were others.
  if (start < 0) return { kept: [], lost: edits.length };

  let arrived = 0;
  while (arrived < edits.length && textOf(edits[arrived]) === textOf(log.edits[start + arrived])) arrived++;
  const waiting = edits.slice(arrived);
  const isOvertaken = start + arrived < log.edits.length;

  const kept: DrumEdit[] = [];
  for (const edit of waiting) {
    // It would now take back somebody else's edit.
    if (isOvertaken && (edit.type === 'undo' || edit.type === 'redo')) break;
    if (canFollow(log, [...kept, edit])) kept.push(edit);
    // The new cluster may get another id than the one by which the next edits know it.
    if (isOvertaken && 'to' in edit && typeof edit.to !== 'number') break;
  }
  return { kept, lost: waiting.length - kept.length };
}
