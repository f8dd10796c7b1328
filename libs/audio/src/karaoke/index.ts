export { type ExportedTrack, exportTrack, type GraphicsOrigin, type TrackExportRequest } from './export-track.ts';
export { inspectTrack } from './inspect-track.ts';
export { probeUpload } from './probe-upload.ts';
export { DEFAULT_ZIP_LIMITS } from './sources/karaoke-zip.ts';
export { packagingOf, readTextFile, songsInZip, type TrackSource, unpackTrack } from './sources/track-source.ts';

// The command line reaches the domain through the engine.
export {
  appendToIndex,
  baseName,
  type DetailsSheet,
  exportNameKey,
  type ExportOptions,
  exportOptionsSchema,
  holdsTimedLyrics,
  INDEX_FILE_NAMES,
  type ListedTrack,
  matchSheet,
  MAX_LYRICS_BYTES,
  MAX_TEXT_BYTES,
  type PileFile,
  pileRole,
  planExport,
  type PlannedTrack,
  readDetailsSheet,
  readLyrics,
  readSongIndex,
  showsGraphics,
  type SongIndex,
  sortPile,
  type TrackDetails,
} from '#domain';
