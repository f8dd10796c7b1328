import { StemhouseError } from '../errors.ts';
import { compareHits, DRUM_LABELS, type DrumAnalysis, type DrumHit } from './analysis.ts';
import { type DrumEdit, resolveUndo } from './edits.ts';
import { noteFor } from './notes.ts';
import type { DrumPack, DrumSample, PackCluster } from './pack.ts';
import { type EditedCluster, PackEditor } from './pack-editor.ts';
import { CUT_LEAD_SECONDS } from './playback.ts';

type PackHistory = Pick<DrumPack, 'edit_count' | 'can_redo'>;

export type DrumCut = Pick<DrumSample, 'start_seconds' | 'length_seconds' | 'lead_seconds'>;

/** Every edit replays the log, so both its size and what it takes to replay are bounded, in hits. */
const LOG_LIMITS = { size: 2_000_000, leastSizeOfEntry: 200, effort: 2_000_000 };

const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

/** The stretch of the drum stem that is a hit's own file, or with a trim its sample. */
export function cutOf(hit: DrumHit, durationSeconds: number, trim?: EditedCluster['trim']): DrumCut {
  const wantedStart = hit.time + (trim?.start_offset_seconds ?? -CUT_LEAD_SECONDS);
  const wantedEnd = trim ? wantedStart + trim.length_seconds : hit.time + hit.length_seconds;
  const start = Math.max(0, wantedStart);
  return {
    start_seconds: toMicroseconds(start),
    length_seconds: toMicroseconds(Math.min(wantedEnd, durationSeconds) - start),
    lead_seconds: toMicroseconds(hit.time - start),
  };
}

function sampleOf(cluster: EditedCluster, durationSeconds: number): DrumSample | null {
  const hit = cluster.selected ?? cluster.hits.candidates[0];
  if (!hit) return null;
  return {
    hit: hit.id,
    ...cutOf(hit, durationSeconds, cluster.trim),
    velocity: hit.velocity,
    trimmed: cluster.trim !== undefined,
    use_alternate: cluster.useAlternate ?? false,
  };
}

function describeClusters(editor: PackEditor, durationSeconds: number): PackCluster[] {
  const clusters = [...editor.clusters.values()].sort((a, b) => a.id - b.id);
  return DRUM_LABELS.flatMap((label) =>
    clusters
      .filter((cluster) => cluster.label === label)
      .map((cluster, position) => ({
        id: cluster.id,
        label,
        name: `${label}-${position + 1}`,
        ...noteFor(label, position),
        hit_count: [...cluster.hits].filter((hit) => !hit.suppressed).length,
        locked: cluster.locked ?? false,
        favorite: cluster.favorite ?? false,
        sample: sampleOf(cluster, durationSeconds),
      })),
  );
}

/** The pack as an editor holds it. It shares the editor's hits, so later changes go to a copy. */
export function packOf(analysis: DrumAnalysis, editor: PackEditor, history: PackHistory): DrumPack {
  const hits = [...editor.hits.values()].sort(compareHits);
  const whyEmpty = hits.length > 0 ? 'Every hit is suppressed.' : analysis.empty_reason;
  return {
    ...analysis,
    hits,
    clusters: describeClusters(editor, analysis.duration_seconds),
    empty_reason: hits.some((hit) => !hit.suppressed) ? null : whyEmpty,
    ...history,
  };
}

const logIsFull = (): StemhouseError =>
  new StemhouseError('invalid_state', "This pack's log is full. It can still be exported.");

export function replay(
  analysis: DrumAnalysis,
  log: readonly DrumEdit[],
  maxEffort = Infinity,
): { editor: PackEditor; pack: DrumPack } {
  const { standing, undone } = resolveUndo(log);
  const editor = new PackEditor(analysis);
  for (const change of standing) {
    editor.apply(change);
    if (editor.effort.hits > maxEffort) throw logIsFull();
  }
  return { editor, pack: packOf(analysis, editor, { edit_count: standing.length, can_redo: undone.length > 0 }) };
}

/**
 * The pack that a log of edits makes of an analysis: the same on every machine. An edit that cannot be made throws
 * `invalid_state` with the reason, so replaying a log with a new entry at its end is how that entry is checked.
 */
export function replayEdits(analysis: DrumAnalysis, log: readonly DrumEdit[]): DrumPack {
  return replay(analysis, log).pack;
}

/** The same for a log that is about to be stored, which must also be within the limits. Stored ones always open. */
export function replayWithinLimits(analysis: DrumAnalysis, log: readonly DrumEdit[]): DrumPack {
  const sizeOf = (edit: DrumEdit): number =>
    Math.max(LOG_LIMITS.leastSizeOfEntry, 'hits' in edit ? edit.hits.length : 0);
  if (log.reduce((sum, edit) => sum + sizeOf(edit), 0) > LOG_LIMITS.size) throw logIsFull();
  return replay(analysis, log, LOG_LIMITS.effort).pack;
}
