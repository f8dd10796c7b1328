import { type AudioBlock, type AudioStream, BLOCK_FRAMES } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { piecesWithContext } from '../dsp/streams.ts';

/** RNNoise takes 10 ms at a time, and answers one such step late. */
const STEP = 480;
const STEPS_PER_BLOCK = 64;
/** It was trained on 16-bit numbers. */
const FULL_SCALE = 32_768;
/** The poles of the high-pass filter that RNNoise puts first. Both of its zeros are at 0 Hz. */
const HIGH_PASS_FEEDBACK = [-1.99599, 0.996] as const;
/** After this many frames, that filter's ringing is 140 dB down. */
const HIGH_PASS_FRAMES = 8_192;

/** A float file can be loud enough to overflow its sums, after which it would give NaN for good. */
const MAX_LEVEL = 16;

const limited = (sample: number): number => Math.max(-MAX_LEVEL, Math.min(MAX_LEVEL, sample));

interface SpeechIsolation {
  channels: number;
  frames: number;
  onProgress: (fraction: number) => void;
}

/** RNNoise's output with its delay taken off. The network is recurrent, so a channel goes through in one run. */
async function* denoise(mix: AudioStream, { channels, frames, onProgress }: SpeechIsolation): AudioStream {
  // A module of its own is collected after the job, with all that was allocated in it.
  const rnnoise = await (await import('@echogarden/rnnoise-wasm')).default();
  const states = Array.from({ length: channels }, () => rnnoise._rnnoise_create(0));
  const address = rnnoise._malloc(STEP * Float32Array.BYTES_PER_ELEMENT);
  const step = new Float32Array(rnnoise.HEAPF32.buffer, address, STEP);

  const source = mix[Symbol.asyncIterator]();
  const input = new FrameWindow(channels);
  const [length, end] = [STEP * STEPS_PER_BLOCK, frames + STEP];
  try {
    for (let start = 0; start < end; start += length) {
      await input.fillTo(start + length, source);
      input.discardBefore(start);
      const block = input.read(start, length);
      for (const [channel, samples] of block.entries()) {
        for (let from = 0; from < length && start + from < end; from += STEP) {
          for (let index = 0; index < STEP; index++) step[index] = limited(samples[from + index]!) * FULL_SCALE;
          rnnoise._rnnoise_process_frame(states[channel]!, address, address);
          for (let index = 0; index < STEP; index++) samples[from + index] = step[index]! / FULL_SCALE;
        }
      }
      onProgress(Math.min(1, (start + length) / end));
      yield block.map((samples) => samples.subarray(start === 0 ? STEP : 0, end - start));
    }
  } finally {
    await source.return?.();
  }
}

function highPassBackwards(samples: Float32Array): void {
  let [first, second] = [0, 0];
  for (let index = samples.length - 1; index >= 0; index--) {
    const input = samples[index]!;
    const output = input + first;
    first = second - 2 * input - HIGH_PASS_FEEDBACK[0] * output;
    second = input - HIGH_PASS_FEEDBACK[1] * output;
    samples[index] = output;
  }
}

/**
 * The speech in a 48 kHz stream, in time and in phase with it. RNNoise's high-pass turns the phase of a voice's lowest
 * partials so far that subtracting it would leave the voice only 15 dB down. The same filter run backwards turns it back.
 */
export async function* isolateSpeech(mix: AudioStream, isolation: SpeechIsolation): AsyncGenerator<AudioBlock> {
  const pieces = { ...isolation, pieceFrames: BLOCK_FRAMES, contextFrames: HIGH_PASS_FRAMES };
  for await (const { piece, crop } of piecesWithContext(denoise(mix, isolation), pieces)) {
    piece.forEach(highPassBackwards);
    yield crop(piece);
  }
}
