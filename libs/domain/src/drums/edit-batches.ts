import type { DrumEdit } from './edits.ts';

export const MAX_EDITS_IN_A_REQUEST = 100;

const isHistoryStep = (edit: DrumEdit | undefined): boolean => edit?.type === 'undo' || edit?.type === 'redo';

/**
 * How many of these edits, from the first, can go in one request. It ends before an undo or redo that follows a change,
 * so every change of a request stands at its end, and one replay checks them all.
 */
export function sendableCount(edits: readonly DrumEdit[]): number {
  const end = edits.findIndex((edit, index) => index > 0 && isHistoryStep(edit) && !isHistoryStep(edits[index - 1]));
  return Math.min(end < 0 ? edits.length : end, MAX_EDITS_IN_A_REQUEST);
}
