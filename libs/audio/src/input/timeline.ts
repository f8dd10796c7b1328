import type { Jump, PictureClock } from './timestamps.ts';

/** How the decoder's frames become the track. Positions count the decoder's frames. */
export interface Timeline {
  /** The frames from `first` up to `end` are used. */
  first: number;
  end: number;
  /** Silence to put in, in order. */
  silences: { at: number; frames: number }[];
  /** Whether the timestamps also make a jump that is not filled. */
  hasReset: boolean;
}

export interface Placement {
  timeline: Timeline;
  frames: number;
  /** When the picture starts, from the track's first frame. */
  pictureStartSeconds: number;
  warnings: string[];
}

export interface Timing {
  sampleRate: number;
  /** What is left of the decoder's frames without the codec's own delay and padding. `end` may lie past the last. */
  first: number;
  end: number;
  decodedFrames: number;
  /** The timestamp of the decoder's first frame. */
  firstTime: number;
  jumps: Jump[];
  picture: PictureClock | undefined;
}

/** Up to three AAC frames is how late encoders leave ordinary files. Those keep their exact number of samples. */
const ENCODER_DELAY_SECONDS = 0.07;
/** Two reordered pictures, at 10 a second. */
const LONGEST_PICTURE_DELAY_SECONDS = 0.2;
/** Anything longer is taken for a clock that was reset, unless a running picture shows that the time did pass. */
const LONGEST_GAP_SECONDS = { alone: 60, underPicture: 600 };
/** Matroska and FLV count in milliseconds, at both ends of a gap. */
const TIMESTAMP_ERROR_SECONDS = 0.0015;

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** What was lost is whole packets, which gives the length more exactly than the timestamps do. */
function gapFrames(seconds: number, packetSeconds: number, sampleRate: number): number {
  const inPackets = Math.round(seconds / packetSeconds) * packetSeconds;
  return Math.round((Math.abs(inPackets - seconds) <= TIMESTAMP_ERROR_SECONDS ? inPackets : seconds) * sampleRate);
}

/** Puts decoded audio where its timestamps say that it belongs. No sound is ever cut for that. */
export function placeAudio(timing: Timing): Placement {
  const { sampleRate, first, end, decodedFrames, picture } = timing;
  const didPass = (seconds: number, until: number): boolean =>
    seconds <= LONGEST_GAP_SECONDS.alone ||
    (seconds <= LONGEST_GAP_SECONDS.underPicture && !!picture?.runsThrough(until - seconds, until));
  const silences: Timeline['silences'] = [];
  const gaps: number[] = [];
  const resets: number[] = [];

  const soundStart = timing.firstTime + first / sampleRate;
  let lateSeconds = soundStart - (picture?.firstTime ?? soundStart);
  if (!didPass(lateSeconds, soundStart) || -lateSeconds > LONGEST_GAP_SECONDS.underPicture) {
    resets.push(Math.abs(lateSeconds));
    lateSeconds = 0;
  } else if (lateSeconds > ENCODER_DELAY_SECONDS) {
    silences.push({ at: first, frames: Math.round(lateSeconds * sampleRate) });
    lateSeconds = 0;
  }

  let explainedSeconds = 0;
  for (const { afterSeconds, time, aheadSeconds, packetSeconds } of timing.jumps) {
    const at = Math.max(first, Math.round(afterSeconds * sampleRate));
    const frames = gapFrames(aheadSeconds - explainedSeconds, packetSeconds, sampleRate);
    if (frames <= 0 || at >= Math.min(end, decodedFrames)) continue;
    const seconds = frames / sampleRate;
    explainedSeconds += seconds;
    if (didPass(seconds, time)) {
      silences.push({ at, frames });
      // A fragmented MP4 has no edit list, and makes its sound wait for the picture by stretching the first packet.
      if (afterSeconds > packetSeconds || seconds > LONGEST_PICTURE_DELAY_SECONDS) gaps.push(seconds);
    } else {
      resets.push(seconds);
    }
  }
  if (end > decodedFrames) silences.push({ at: decodedFrames, frames: end - decodedFrames });

  const warnings = [];
  if (gaps.length > 0) {
    warnings.push(`Silence fills ${count(gaps.length, 'gap')} in the audio, ${total(gaps).toFixed(2)} s in all.`);
  }
  if (resets.length > 0) {
    warnings.push(
      `The timestamps jump by ${Math.round(total(resets))} s. That is too long for a gap, and is not filled.`,
    );
  }
  const timeline = { first, end: Math.min(end, decodedFrames), silences, hasReset: resets.length > 0 };
  const frames = timeline.end - first + total(silences.map((silence) => silence.frames));
  return { timeline, frames, pictureStartSeconds: 0 - lateSeconds, warnings };
}

/** A run of the decoder's frames, or of silence. */
export interface Piece {
  from: number | undefined;
  frames: number;
}

/** What `frames` frames of the track, from `startFrame` on, are made of. */
export function* piecesOf({ first, end, silences }: Timeline, startFrame: number, frames: number): Generator<Piece> {
  let [from, position] = [first, 0];
  for (const silence of [...silences, { at: end, frames: 0 }]) {
    for (const piece of [
      { from, frames: silence.at - from },
      { from: undefined, frames: silence.frames },
    ]) {
      const skipped = Math.max(0, startFrame - position);
      const taken = Math.min(piece.frames, startFrame + frames - position) - skipped;
      if (taken > 0) yield { from: piece.from === undefined ? undefined : piece.from + skipped, frames: taken };
      position += piece.frames;
    }
    from = silence.at;
  }
}
