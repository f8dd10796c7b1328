import { z } from 'zod';
import { type ErrorCode, StemhouseError } from './errors.ts';
import { asksForStretch } from './whole-song.ts';

/** The options that say which of a file's audio is used. */
export const audioSelectionFields = {
  audio_track: z
    .int()
    .min(1)
    .max(1000)
    .optional()
    .describe("Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so."),
  start_seconds: z
    .number()
    .min(0)
    .max(1e6)
    .optional()
    .describe('Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch.'),
  end_seconds: z
    .number()
    .positive()
    .max(1e6)
    .optional()
    .describe('Use only the stretch up to here. A time past the end of the audio means its end.'),
};

export const audioSelectionSchema = z.object(audioSelectionFields);

export type AudioSelection = z.output<typeof audioSelectionSchema>;

export const audioTrackSchema = z.object({
  number: z.int().describe('What `config.audio_track` calls it.'),
  default: z.boolean().describe('Whether it is used when no track is named.'),
  language: z.string().nullable(),
  title: z.string().nullable(),
  codec: z.string(),
  duration_seconds: z.number().nullable().describe('Its own decoded length. Null if it cannot be used.'),
  sample_rate: z.int().nullable(),
  channels: z.int().nullable(),
  outline: z.array(z.int()).describe('Its waveform, roughly: levels from 0 to 100, evenly spaced.'),
  error: z.string().nullable().describe('Why it cannot be used.'),
  error_code: z.string().nullable(),
});

export type AudioTrack = z.output<typeof audioTrackSchema>;

export interface AudioShape {
  durationSeconds: number;
  sampleRate: number;
  channels: number;
}

/** Keeps two times that are whole seconds apart from rounding different ways, which could cost a price tier. */
const TIE_BREAK_FRAMES = 1e-4;

const refusal = (message: string): StemhouseError => new StemhouseError('unsupported_option', message);

export const frameAt = (seconds: number, sampleRate: number): number =>
  Math.round(seconds * sampleRate + TIE_BREAK_FRAMES);

export function assertStretchAgrees({ start_seconds = 0, end_seconds = Infinity }: AudioSelection): void {
  if (end_seconds <= start_seconds) throw refusal('The end of the stretch must come after its start.');
}

export function noSuchTrack(number: number, count: number): StemhouseError {
  return refusal(`There is no audio track ${number}. The file has ${count === 1 ? 'only one' : count}.`);
}

/** The frames of a track that a selection takes. Throws if there are none. */
export function stretchFrames(
  { start_seconds = 0, end_seconds = Infinity }: AudioSelection,
  track: { frames: number; sampleRate: number },
): { startFrame: number; frames: number } {
  const startFrame = frameAt(start_seconds, track.sampleRate);
  if (startFrame >= track.frames) {
    const length = Number((track.frames / track.sampleRate).toFixed(3));
    throw refusal(`The stretch starts at ${start_seconds} s, but the audio ends at ${length} s.`);
  }
  const frames = Math.min(track.frames, frameAt(end_seconds, track.sampleRate)) - startFrame;
  if (frames < 1) throw refusal('The stretch is shorter than one sample.');
  return { startFrame, frames };
}

function usableTrack({ number, duration_seconds, sample_rate, channels, error, error_code }: AudioTrack): AudioShape {
  if (duration_seconds === null || sample_rate === null || channels === null) {
    throw new StemhouseError(error_code as ErrorCode, `Audio track ${number} cannot be used. ${error}`);
  }
  return { durationSeconds: duration_seconds, sampleRate: sample_rate, channels };
}

/** A probed upload, as it is stored. */
export interface ProbedFile {
  durationSeconds: number | null;
  sampleRate: number | null;
  channels: number | null;
  /** Empty if it was probed before tracks were told apart. Only its first was measured then. */
  audioTracks: unknown;
}

export const tracksOf = ({ audioTracks }: Pick<ProbedFile, 'audioTracks'>): AudioTrack[] => audioTracks as AudioTrack[];

/** What a selection takes of a file that is ready. Throws if it cannot be had, so that it is never charged. */
export function selectAudio(file: ProbedFile, selection: AudioSelection = {}): AudioShape {
  const { audio_track: wanted } = selection;
  const tracks = tracksOf(file);
  const track = tracks.find((each) => (wanted === undefined ? each.default : each.number === wanted));
  if (!track && wanted !== undefined) {
    if (tracks.length > 0) throw noSuchTrack(wanted, tracks.length);
    if (wanted > 1) throw refusal('Only the first audio track of this file was measured. Upload it again to choose.');
  }
  const { durationSeconds, sampleRate, channels } = track ? usableTrack(track) : (file as AudioShape);
  const { frames } = stretchFrames(selection, { frames: Math.round(durationSeconds * sampleRate), sampleRate });
  return { durationSeconds: asksForStretch(selection) ? frames / sampleRate : durationSeconds, sampleRate, channels };
}

/** The audio that was priced. Of a file without a list of tracks that is the first, whichever it marks as default. */
export function pricedSelection(file: Pick<ProbedFile, 'audioTracks'>, options: AudioSelection = {}): AudioSelection {
  const { audio_track, start_seconds, end_seconds } = options;
  return { audio_track: tracksOf(file).length > 0 ? audio_track : 1, start_seconds, end_seconds };
}
