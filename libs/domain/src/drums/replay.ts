import { compareHits, DRUM_LABELS, type DrumAnalysis, type DrumHit } from './analysis.ts';
import { type DrumEdit, resolveUndo } from './edits.ts';
import { noteFor } from './notes.ts';
import type { DrumPack, DrumSample, PackCluster } from './pack.ts';
import { candidatesOf, type EditedCluster, PackEditor } from './pack-editor.ts';
import { CUT_LEAD_SECONDS } from './playback.ts';

export type DrumCut = Pick<DrumSample, 'start_seconds' | 'length_seconds' | 'lead_seconds'>;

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
  const hit = cluster.selected ?? candidatesOf(cluster)[0];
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

/**
 * The pack that a log of edits makes of an analysis: the same on every machine. An edit that cannot be made throws
 * `invalid_state` with the reason, so replaying a log with a new entry at its end is how that entry is checked.
 */
export function replayEdits(analysis: DrumAnalysis, log: readonly DrumEdit[]): DrumPack {
  const { standing, undone } = resolveUndo(log);
  const editor = new PackEditor(analysis);
  for (const change of standing) editor.apply(change);

  const hits = [...editor.hits.values()].sort(compareHits);
  const whyEmpty = hits.length > 0 ? 'Every hit is suppressed.' : analysis.empty_reason;
  return {
    ...analysis,
    hits,
    clusters: describeClusters(editor, analysis.duration_seconds),
    empty_reason: hits.some((hit) => !hit.suppressed) ? null : whyEmpty,
    edit_count: standing.length,
    can_redo: undone.length > 0,
  };
}
