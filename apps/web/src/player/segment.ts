/** Previews have this rate, and so does the context that plays them: nothing is resampled on the way. */
export const SAMPLE_RATE = 48_000;

export type Stereo = [left: Float32Array<ArrayBuffer>, right: Float32Array<ArrayBuffer>];

/** The same stretch of every track. */
export interface Segment {
  /** Rises in playing order and is never reused. */
  serial: number;
  startFrame: number;
  frames: number;
  tracks: Stereo[];
  /** The song ends with it. */
  last: boolean;
  /** Nothing after it has been separated yet, so there is no use in waiting for more before a start. */
  lastReady: boolean;
}

export type DeckCommand =
  | { type: 'append'; segment: Segment }
  | { type: 'dropAfter'; serial: number }
  | { type: 'clear' }
  | { type: 'run'; running: boolean }
  | { type: 'gains'; gains: number[] }
  | { type: 'speed'; speed: number };

export interface DeckReport {
  /** Of the segment that is sounding, or last did. */
  serial: number;
  frame: number;
  status: 'playing' | 'starved' | 'paused' | 'ended';
}

export const DECK_PROCESSOR = 'stemhouse-deck';
