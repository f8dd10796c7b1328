import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { type AudioBlock, type AudioStream, frameCount, silentBlock } from '../dsp/audio-block.ts';

export interface KeyChange {
  semitones: number;
  sampleRate: number;
  channels: number;
}

interface Port {
  onmessage?: (event: { data: unknown[] }) => void;
  postMessage: (message: unknown[]) => void;
}

interface Processor {
  process: (inputs: AudioBlock[], outputs: AudioBlock[]) => void;
}

/** Twice the overlap of the library's default, which about halves the error in pitch. */
const ANALYSIS = { blockMs: 120, intervalMs: 15 };
/** The library's buffers hold 120 ms, which is 480 frames at the lowest sample rate. */
const CHUNK_FRAMES = 256;

/**
 * Signalsmith Stretch, which the mixer also plays through, is published as an audio worklet only. This gives it the
 * few globals of a worklet's scope and speaks to it through its port, as a browser would.
 */
async function startShifter(change: KeyChange): Promise<{ processor: Processor; delayFrames: number }> {
  const { semitones, sampleRate, channels } = change;
  const ready = Promise.withResolvers<undefined>();
  let answer: unknown;
  const port: Port = { postMessage: ([id, value]) => (id === 'ready' ? ready.resolve(undefined) : (answer = value)) };
  const registered = Promise.withResolvers<new (options: object) => Processor>();
  runInNewContext(readFileSync(createRequire(import.meta.url).resolve('signalsmith-stretch'), 'utf8'), {
    AudioWorkletProcessor: class {
      readonly port = port;
    },
    registerProcessor: (_name: string, type: new (options: object) => Processor) => registered.resolve(type),
    currentTime: 0,
    sampleRate,
    console,
    atob,
  });
  const processor = new (await registered.promise)({ numberOfOutputs: 1, outputChannelCount: [channels] });
  await ready.promise;
  port.onmessage?.({ data: [0, 'configure', ANALYSIS] });
  port.onmessage?.({ data: [1, 'schedule', { active: true, semitones, tonalityHz: sampleRate / 2, output: 0 }] });
  port.onmessage?.({ data: [2, 'latency'] });
  return { processor, delayFrames: Math.round(Number(answer) * sampleRate) };
}

/** Changes the pitch. The length stays to the frame, and the shifter's delay is taken out. */
export async function* changeKey(source: AudioStream, change: KeyChange): AsyncGenerator<AudioBlock> {
  const { processor, delayFrames } = await startShifter(change);
  async function* flushed(): AsyncGenerator<AudioBlock> {
    yield* source;
    yield silentBlock(change.channels, delayFrames);
  }
  let toDrop = delayFrames;
  for await (const block of flushed()) {
    const frames = frameCount(block);
    const shifted = silentBlock(change.channels, frames);
    for (let at = 0; at < frames; at += CHUNK_FRAMES) {
      const chunkOf = (whole: AudioBlock): AudioBlock =>
        whole.map((samples) => samples.subarray(at, at + CHUNK_FRAMES));
      processor.process([chunkOf(block)], [chunkOf(shifted)]);
    }
    if (toDrop < frames) yield shifted.map((samples) => samples.subarray(toDrop));
    toDrop = Math.max(0, toDrop - frames);
  }
}
