import { type DeckCommand, SAMPLE_RATE, type Segment, type Stereo } from './segment.ts';

export interface FrameRange {
  start: number;
  end: number;
}

export interface FeederOptions {
  totalFrames: number;
  read: (startFrame: number, frames: number) => Promise<Stereo[]>;
  send: (command: DeckCommand) => void;
  onError: (error: unknown) => void;
}

const SEGMENT_FRAMES = SAMPLE_RATE / 4;
const AHEAD_FRAMES = 10 * SAMPLE_RATE;
const SEAM_FRAMES = 240;

/** Keeps the deck's queue full. A loop is unrolled into it, so the deck meets no gap at the turn. */
export class Feeder {
  readonly #options: FeederOptions;
  #queued: (Pick<Segment, 'serial' | 'startFrame' | 'frames'> & { trackCount: number })[] = [];
  #readyFrames = Infinity;
  #nextFrame = 0;
  #nextSerial = 0;
  #loop: FrameRange | undefined;
  /** The fill in progress. Replacing it makes that fill give up. */
  #fill: object | undefined;

  constructor(options: FeederOptions) {
    this.#options = options;
  }

  startAt(frame: number): void {
    this.#options.send({ type: 'clear' });
    this.#queued = [];
    this.#continueFrom(Math.min(frame, this.#options.totalFrames - 1));
  }

  /** Nothing past this place is read. The deck runs dry there, and goes on when the place has moved. */
  setReady(frames: number): void {
    this.#readyFrames = frames;
    this.refill();
  }

  /** Fills the queue again if some of it was read before this track existed. */
  requireTrack(track: number, playheadFrame: number): void {
    if (this.#queued.some(({ trackCount }) => trackCount <= track)) this.startAt(playheadFrame);
  }

  /** Changes the loop under the playhead without interrupting it, where that is possible. */
  setLoop(loop: FrameRange | undefined, playheadFrame: number): void {
    this.#loop = loop;
    if (loop && (playheadFrame < loop.start || playheadFrame >= loop.end)) {
      this.startAt(loop.start);
      return;
    }
    // The deck may have moved on to the second segment since it last reported.
    const kept = this.#queued.slice(0, 2);
    const last = kept.at(-1);
    // Without a loop, a segment that reaches the song's end has to be sent again, marked as the last.
    const limit = loop?.end ?? this.#options.totalFrames - 1;
    const overruns = kept.some(({ startFrame, frames }) => startFrame + frames > limit);
    if (!last || overruns) {
      this.startAt(playheadFrame);
      return;
    }
    this.#options.send({ type: 'dropAfter', serial: last.serial });
    this.#queued = kept;
    this.#continueFrom(last.startFrame + last.frames);
  }

  /** Notes that the deck has reached a segment. False if that one was queued before the last jump. */
  reached(serial: number): boolean {
    if (serial < (this.#queued[0]?.serial ?? Infinity)) return false;
    this.#queued = this.#queued.filter((segment) => segment.serial >= serial);
    this.refill();
    return true;
  }

  refill(): void {
    if (!this.#fill) void this.#runFill();
  }

  stop(): void {
    this.#fill = undefined;
  }

  #continueFrom(frame: number): void {
    this.#nextFrame = frame;
    this.stop();
    this.refill();
  }

  async #runFill(): Promise<void> {
    const fill = (this.#fill = {});
    const isCurrent = (): boolean => this.#fill === fill;
    const readyFrames = this.#readyFrames;
    try {
      await this.#fillQueue(isCurrent);
    } catch (error) {
      if (isCurrent()) this.#options.onError(error);
    }
    if (!isCurrent()) return;
    this.#fill = undefined;
    // More may have become ready just as this fill gave up.
    if (readyFrames !== this.#readyFrames) this.refill();
  }

  async #fillQueue(isCurrent: () => boolean): Promise<void> {
    const { totalFrames, read, send } = this.#options;
    const loop = this.#loop;
    const end = loop?.end ?? totalFrames;
    while (this.#queued.reduce((sum, { frames }) => sum + frames, 0) < AHEAD_FRAMES) {
      const turning = this.#nextFrame >= end;
      const startFrame = turning ? loop?.start : this.#nextFrame;
      if (startFrame === undefined || (turning ? end + SEAM_FRAMES : startFrame + 1) > this.#readyFrames) return;
      const frames = Math.min(SEGMENT_FRAMES, end - startFrame, this.#readyFrames - startFrame);
      const tracks = await read(startFrame, frames);
      if (turning && isCurrent()) crossfadeFrom(await read(end, SEAM_FRAMES), tracks);
      if (!isCurrent()) return;
      const place = { serial: this.#nextSerial++, startFrame, frames };
      this.#queued.push({ ...place, trackCount: tracks.length });
      this.#nextFrame = startFrame + frames;
      const ending = { last: !loop && this.#nextFrame >= end, lastReady: this.#nextFrame >= this.#readyFrames };
      send({ type: 'append', segment: { ...place, tracks, ...ending } });
    }
  }
}

/** Blends what would have followed a loop's end into its start: no click, and the loop keeps its exact length. */
function crossfadeFrom(outgoing: Stereo[], incoming: Stereo[]): void {
  incoming.forEach((channels, track) =>
    channels.forEach((samples, channel) =>
      outgoing[track]?.[channel]?.forEach((old, index) => {
        samples[index] = old + ((samples[index] ?? 0) - old) * (index / SEAM_FRAMES);
      }),
    ),
  );
}
