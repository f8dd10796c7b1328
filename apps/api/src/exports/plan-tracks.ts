import {
  type ExportOptions,
  planExport,
  type PlannedTrack,
  readSongIndex,
  StemhouseError,
  type TrackToPlan,
} from '#domain';

interface PlanRequest {
  tracks: TrackToPlan[];
  options: ExportOptions;
  /** In base64. */
  existingIndex: string | undefined;
}

export function planTracks({ tracks, options, existingIndex }: PlanRequest): PlannedTrack[] {
  if (existingIndex === undefined) return planExport(tracks, options);
  if (!options.index) throw new StemhouseError('invalid_request', 'existing_index: It needs options.index.');
  const { entries } = readSongIndex(options.index, Buffer.from(existingIndex, 'base64'), options.encoding);
  return planExport(tracks, options, entries);
}
