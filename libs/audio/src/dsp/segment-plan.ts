export interface PlannedSegment {
  /** The position of its first frame. A segment may reach past either end of the audio, where it holds silence. */
  start: number;
  pass: number;
}

export interface SegmentSettings {
  segmentFrames: number;
  overlap: number;
  shifts: number;
}

/** Even with no overlap asked for, joins are cross-faded over this share of a segment so that they cannot click. */
const MIN_OVERLAP = 0.005;

/**
 * Covers the audio `shifts` times with as few segments as the overlap allows, in order of their start. The slack
 * goes into wider overlaps instead of a last segment that is mostly padding. The plan has no randomness.
 */
export function planSegments(totalFrames: number, settings: SegmentSettings): PlannedSegment[] {
  const { segmentFrames, overlap, shifts } = settings;
  const maxStride = Math.floor(segmentFrames * (1 - Math.max(overlap, MIN_OVERLAP)));
  const span = totalFrames - segmentFrames;
  const steps = Math.max(0, Math.ceil(span / maxStride));

  const plan: PlannedSegment[] = [];
  for (let pass = 0; pass < shifts; pass++) {
    if (steps === 0) {
      plan.push({ start: Math.round((span * (pass + 1)) / (shifts + 1)), pass });
      continue;
    }
    // Later passes fall between the segments of the first, and take one more to reach both ends.
    const stride = span / steps;
    for (let step = 0; step <= steps + Math.sign(pass); step++) {
      plan.push({ start: Math.round((step - pass / shifts) * stride), pass });
    }
  }
  return plan.sort((first, second) => first.start - second.start);
}
