import type { TrackDetails } from './track-details.ts';

/** A stretch of text that is sung in one go, with the spaces that part it from its neighbours. */
export interface Syllable {
  text: string;
  startSeconds: number;
  endSeconds: number;
}

export interface TimedLyrics {
  /** In order of their start. None is blank. */
  lines: Syllable[][];
  details: TrackDetails;
  /** The audio that the file says it belongs to. */
  audioFileName: string | undefined;
  warnings: string[];
}
