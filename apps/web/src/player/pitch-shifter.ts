import moduleUrl from 'signalsmith-stretch?url';

export interface PitchShifter extends AudioWorkletNode {
  schedule: (change: { active: boolean; semitones: number; tonalityHz: number }) => Promise<unknown>;
}

interface Library {
  default: { (context: AudioContext): Promise<PitchShifter>; moduleUrl?: string };
}

export async function createPitchShifter(context: AudioContext): Promise<PitchShifter> {
  // The one file is both the library and its worklet. Left to itself it would load the worklet from a blob: URL.
  const { default: create } = (await import(/* @vite-ignore */ moduleUrl)) as Library;
  create.moduleUrl = moduleUrl;
  return create(context);
}
