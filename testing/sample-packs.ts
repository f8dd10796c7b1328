import { writeAudioFile } from './audio-fixtures.ts';
import { drums } from './synthetic-music.ts';

export const BEAT_RATE = 44_100;

/** Kick and snare in turn at 120 BPM, with a hi-hat on every half beat, after a quarter second of silence. */
export function beat(seconds: number) {
  const samples = new Float32Array(seconds * BEAT_RATE);
  samples.set(drums(120, { seconds: seconds - 0.25, sampleRate: BEAT_RATE }), BEAT_RATE / 4);
  return { sampleRate: BEAT_RATE, channels: [samples] };
}

export const writeBeat = (path: string, seconds: number): Promise<string> => writeAudioFile(path, beat(seconds));
