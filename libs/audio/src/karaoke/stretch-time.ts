import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { type AudioBlock, type AudioStream, frameCount, silentBlock } from '../dsp/audio-block.ts';

export interface Stretching {
  /** The new length over the old, from 0.5 to 2. */
  ratio: number;
  sampleRate: number;
  channels: number;
}

interface Port {
  onmessage?: (event: { data: unknown[] }) => void;
  postMessage: (message: unknown[]) => void;
}

interface Stretcher {
  wasmModule: {
    HEAP8: Int8Array<ArrayBuffer>;
    _inputLatency: () => number;
    _outputLatency: () => number;
    _process: (inputFrames: number, outputFrames: number) => void;
  };
  /** An address in the heap for each channel. */
  buffersIn: number[];
  buffersOut: number[];
}

/** Twice the overlap of the library's default, which keeps more of a drum's attack. */
const ANALYSIS = { blockMs: 120, intervalMs: 15 };
/** The library's buffers hold 120 ms, which is 480 frames at the lowest sample rate. Twice a chunk has to fit. */
const CHUNK_FRAMES = 128;

/** Signalsmith Stretch is published as an audio worklet only, so this gives it the few globals of a worklet's scope. */
async function startStretcher({ sampleRate, channels }: Stretching): Promise<Stretcher> {
  const ready = Promise.withResolvers<undefined>();
  const port: Port = { postMessage: () => ready.resolve(undefined) };
  const registered = Promise.withResolvers<new (options: object) => Stretcher>();
  runInNewContext(readFileSync(createRequire(import.meta.url).resolve('signalsmith-stretch'), 'utf8'), {
    AudioWorkletProcessor: class {
      readonly port = port;
    },
    registerProcessor: (_name: string, type: new (options: object) => Stretcher) => registered.resolve(type),
    sampleRate,
    console,
    atob,
  });
  const stretcher = new (await registered.promise)({ numberOfOutputs: 1, outputChannelCount: [channels] });
  await ready.promise;
  port.onmessage?.({ data: [0, 'configure', ANALYSIS] });
  return stretcher;
}

/** Changes the length, to the nearest frame, and keeps the pitch. The library's delay is taken out. */
export async function* stretchTime(source: AudioStream, stretching: Stretching): AsyncGenerator<AudioBlock> {
  const { ratio, channels } = stretching;
  const { wasmModule: library, buffersIn, buffersOut } = await startStretcher(stretching);
  const heapAt = (address: number, frames: number): Float32Array =>
    new Float32Array(library.HEAP8.buffer, address, frames);
  const stretched = (frames: number): number => Math.round(frames * ratio);
  const delay = stretched(library._inputLatency()) + library._outputLatency();
  let framesIn = 0;

  function stretch(block: AudioBlock, endFrame = Infinity): AudioBlock {
    const start = stretched(framesIn);
    const output = silentBlock(channels, stretched(framesIn + frameCount(block)) - start);
    for (let at = 0; at < frameCount(block); at += CHUNK_FRAMES) {
      const frames = Math.min(CHUNK_FRAMES, frameCount(block) - at);
      const [from, to] = [stretched(framesIn), stretched((framesIn += frames))];
      for (const [channel, samples] of block.entries()) {
        heapAt(buffersIn[channel]!, frames).set(samples.subarray(at, at + frames));
      }
      library._process(frames, to - from);
      for (const [channel, samples] of output.entries()) {
        samples.set(heapAt(buffersOut[channel]!, to - from), from - start);
      }
    }
    return output.map((samples) => samples.subarray(Math.max(delay - start, 0), endFrame - start));
  }

  for await (const block of source) {
    const output = stretch(block);
    if (frameCount(output) > 0) yield output;
  }
  yield stretch(silentBlock(channels, Math.ceil((delay + 1) / ratio)), delay + stretched(framesIn));
}
