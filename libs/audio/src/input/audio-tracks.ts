import { open } from 'node:fs/promises';
import { noSuchTrack } from '#domain';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { type InputLog, type LoggedTrack, parseInputLog } from './input-log.ts';

export interface TrackLabel extends Pick<LoggedTrack, 'streamIndex' | 'codec' | 'language' | 'title'> {
  /** From 1. */
  number: number;
  isDefault: boolean;
}

/** WAV, AIFF, FLAC, MP3 and raw AAC. */
const PLAIN_AUDIO = /^((RIFF|RF64)....WAVE|FORM....AIF|fLaC|ID3|\xff[\xe0-\xff])/s;

/** Whether its first bytes suggest that a file is one track with no timestamps, which saves a run of ffmpeg. */
export async function isPlainAudio(path: string): Promise<boolean> {
  await using file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(12), 0, 12, 0);
  return PLAIN_AUDIO.test(buffer.toString('latin1'));
}

/** What a file says that it holds. Nothing is decoded. */
export async function readHeader(path: string, signal: AbortSignal): Promise<InputLog> {
  await using ffmpeg = await FfmpegProcess.start([], { untrustedInput: path, logLevel: 'info', signal });
  const { code, log } = await ffmpeg.exit;
  if (code === null) throw new Error('ffmpeg was stopped while reading the file.');
  return parseInputLog(log);
}

/** Files flag several tracks as default, or none. Among equals the first wins. */
export function labelTracks(tracks: LoggedTrack[]): TrackLabel[] {
  const ranks = tracks.map(
    ({ sampleRate, flaggedDefault, flaggedSpoken }) =>
      4 * Number(sampleRate !== undefined) + 2 * Number(flaggedDefault) + Number(!flaggedSpoken),
  );
  const best = ranks.indexOf(Math.max(...ranks));
  return tracks.map(({ streamIndex, codec, language, title }, index) => {
    return { number: index + 1, isDefault: index === best, streamIndex, codec, language, title };
  });
}

export function chooseTrack(tracks: TrackLabel[], wanted: number | undefined): TrackLabel {
  const track = tracks.find(({ number, isDefault }) => (wanted === undefined ? isDefault : number === wanted));
  if (!track) throw noSuchTrack(wanted ?? 1, tracks.length);
  return track;
}

export function otherTracksWarning({ number, title, language }: TrackLabel, count: number): string {
  const label = [title, language].filter(Boolean).join(', ');
  return `The file has ${count} audio tracks. Track ${number}${label && ` (${label})`} is used unless another is chosen.`;
}
