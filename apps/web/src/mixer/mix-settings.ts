import type { Loop } from '../player/player.ts';

export interface Channel {
  levelDb: number;
  muted: boolean;
  solo: boolean;
}

export interface MixSettings {
  channels: Record<string, Channel>;
  /** Kept while `looping` is off, to be switched on again. */
  section: Loop | null;
  looping: boolean;
  speedPercent: number;
  semitones: number;
}

export const DEFAULT_SETTINGS: MixSettings = {
  channels: {},
  section: null,
  looping: false,
  speedPercent: 100,
  semitones: 0,
};

/** The bottom of the fader is silence. */
export const LEVEL_DB = { min: -36, max: 6, step: 1 };
export const SPEED_PERCENT = { min: 50, max: 150, step: 5 };
export const SEMITONES = { min: -12, max: 12, step: 1 };
export const MIN_SECTION_SECONDS = 0.25;

export const clamp = (value: number, { min, max }: { min: number; max: number }): number =>
  Math.min(max, Math.max(min, value));

export const channelOf = ({ channels }: MixSettings, stem: string): Channel =>
  channels[stem] ?? { levelDb: 0, muted: false, solo: false };

/** Linear gains by stem, for the player and for the server's mix alike. Solo wins over mute. */
export function gainsOf(settings: MixSettings, stems: string[]): Record<string, number> {
  const soloing = stems.some((stem) => channelOf(settings, stem).solo);
  const gainOf = ({ levelDb, muted, solo }: Channel): number =>
    (soloing ? solo : !muted) && levelDb > LEVEL_DB.min ? 10 ** (levelDb / 20) : 0;
  return Object.fromEntries(stems.map((stem) => [stem, gainOf(channelOf(settings, stem))]));
}

/** The section between two places in either order, inside the song and long enough to hear. */
export function sectionBetween(oneSeconds: number, otherSeconds: number, durationSeconds: number): Loop {
  const latestStart = Math.max(0, durationSeconds - MIN_SECTION_SECONDS);
  const startSeconds = clamp(Math.min(oneSeconds, otherSeconds), { min: 0, max: latestStart });
  const ends = { min: startSeconds + MIN_SECTION_SECONDS, max: durationSeconds };
  return { startSeconds, endSeconds: clamp(Math.max(oneSeconds, otherSeconds), ends) };
}
