// An MP3 encoder for previews, and so for one rate and bit rate. Each instance of the module encodes one stream.
import { BlockSwitch } from './mp3/block-switch';
import { FilterBank, GRANULE_FRAMES } from './mp3/filter-bank';
import { Frame, FRAME_BYTES } from './mp3/frame';
import { MAX_INPUT_FRAMES, Resampler } from './mp3/resampler';
import { FLOAT } from './vectors';

/** With the 1,057 samples by which the transforms lag, this makes the 1,105 that players of previews skip. */
const LEADING_SILENCE = 48;
/** Enough for the longest input at 4 kHz, the lowest rate. */
const MAX_OUTPUT_FRAMES = 44;

const output = memory.data((MAX_OUTPUT_FRAMES + 1) * FRAME_BYTES, 16);
const blockSwitch = new BlockSwitch();
let resampler!: Resampler;
let frame!: Frame;
let banks!: StaticArray<FilterBank>;
let filledFrames = LEADING_SILENCE;
/** The first granule is only looked ahead in. */
let granuleNumber = -1;

export function open(sampleRate: i32, channels: i32): void {
  resampler = new Resampler(sampleRate);
  frame = new Frame(channels);
  banks = new StaticArray<FilterBank>(channels);
  for (let channel = 0; channel < channels; channel++) banks[channel] = new FilterBank();
}

export function maxInputFrames(): i32 {
  return MAX_INPUT_FRAMES;
}

/** Where a channel's next samples go. Mono must be given on both. */
export function inlet(channel: i32): usize {
  return resampler.inlet(channel);
}

/** Takes what was put in the inlets, and returns its peak. */
export function accept(frames: i32): f32 {
  return resampler.accept(frames);
}

export function outlet(): usize {
  return output;
}

/** Encodes what was accepted, and returns how many bytes that left in the outlet. */
export function encode(): i32 {
  let bytes = 0;
  while (true) {
    const filled = filledFrames * FLOAT;
    filledFrames += resampler.read(
      banks[0].inlet + filled,
      banks[banks.length - 1].inlet + filled,
      GRANULE_FRAMES - filledFrames,
    );
    if (filledFrames < GRANULE_FRAMES) break;
    filledFrames = 0;

    for (let channel = 0; channel < banks.length; channel++) banks[channel].advance();
    const granule = granuleNumber % 2 == 0 ? frame.first : frame.second;
    granule.type = blockSwitch.next(banks);
    for (let channel = 0; channel < banks.length; channel++)
      banks[channel].transform(granule.type, granule.linesOf(channel));
    if (granuleNumber++ % 2 == 1) {
      frame.write(output + bytes);
      bytes += FRAME_BYTES;
    }
  }
  return bytes;
}
