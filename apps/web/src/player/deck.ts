import { type DeckCommand, type DeckReport, SAMPLE_RATE, type Segment } from './segment.ts';

/** Audio that must be in hand before a start, so that a slow connection gives few long waits and no stutter. */
const START_FRAMES = 2 * SAMPLE_RATE;
/** Gains, starts and stops move over 5 ms, which is too quick to hear as a fade and too slow to click. */
const RAMP_STEP = 1 / 240;
const TAIL_DECAY = 0.98;

const approach = (value: number, target: number): number =>
  value < target ? Math.min(target, value + RAMP_STEP) : Math.max(target, value - RAMP_STEP);

/** One channel's last four samples, for reading between the middle two. */
class Interpolator {
  #a = 0;
  #b = 0;
  #c = 0;
  #d = 0;

  push(sample: number): void {
    this.#a = this.#b;
    this.#b = this.#c;
    this.#c = this.#d;
    this.#d = sample;
  }

  /** Catmull-Rom, which at phase 0 is the sample itself. */
  read(phase: number): number {
    const cubic = 3 * (this.#b - this.#c) + this.#d - this.#a;
    const square = 2 * this.#a - 5 * this.#b + 4 * this.#c - this.#d;
    return this.#b + 0.5 * phase * (this.#c - this.#a + phase * (square + phase * cubic));
  }
}

/** Plays a queue of segments like a multitrack tape: one read position for all tracks, so they cannot drift. */
export class Deck {
  #queue: Segment[] = [];
  #offset = 0;
  #serial = -1;
  #frame = 0;
  #running = false;
  #rolling = false;
  #ended = false;
  #speed = 1;
  #phase = 0;
  #envelope = 0;
  #gains: number[] = [];
  #targetGains: number[] = [];
  readonly #left = new Interpolator();
  readonly #right = new Interpolator();
  // What was sounding at a stop dies away instead of dropping to zero.
  #lastLeft = 0;
  #lastRight = 0;
  #tailLeft = 0;
  #tailRight = 0;

  get report(): DeckReport {
    const waiting = this.#running ? 'starved' : 'paused';
    const status = this.#ended ? 'ended' : this.#rolling ? 'playing' : waiting;
    return { serial: this.#serial, frame: this.#frame, status };
  }

  obey(command: DeckCommand): void {
    switch (command.type) {
      case 'append':
        this.#queue.push(command.segment);
        break;
      case 'dropAfter':
        this.#queue = this.#queue.filter(({ serial }, index) => index === 0 || serial <= command.serial);
        break;
      case 'clear':
        this.#halt();
        this.#queue = [];
        this.#offset = 0;
        this.#ended = false;
        break;
      case 'run':
        this.#running = command.running;
        if (!command.running) this.#halt();
        break;
      case 'gains':
        this.#targetGains = command.gains;
        if (!this.#rolling) this.#gains = [...command.gains];
        break;
      case 'speed':
        this.#speed = command.speed;
        if (command.speed === 1) this.#phase = 0;
    }
  }

  render(left: Float32Array, right: Float32Array): void {
    if (this.#running && !this.#rolling) this.#rolling = this.#hasEnough();
    for (let index = 0; index < left.length; index++) {
      if (this.#rolling) this.#advance();
      if (this.#rolling) this.#envelope = approach(this.#envelope, 1);
      this.#tailLeft *= TAIL_DECAY;
      this.#tailRight *= TAIL_DECAY;
      left[index] = this.#lastLeft = this.#left.read(this.#phase) * this.#envelope + this.#tailLeft;
      right[index] = this.#lastRight = this.#right.read(this.#phase) * this.#envelope + this.#tailRight;
    }
  }

  #hasEnough(): boolean {
    const frames = this.#queue.reduce((sum, segment) => sum + segment.frames, -this.#offset);
    const { last = false, lastReady = false } = this.#queue.at(-1) ?? {};
    return frames >= START_FRAMES || last || lastReady;
  }

  #halt(): void {
    this.#rolling = false;
    this.#envelope = 0;
    this.#tailLeft = this.#lastLeft;
    this.#tailRight = this.#lastRight;
  }

  #advance(): void {
    for (this.#phase += this.#speed; this.#phase >= 1; this.#phase--) {
      const segment = this.#queue[0];
      if (segment) this.#mixFrame(segment);
      else this.#halt();
    }
  }

  #mixFrame(segment: Segment): void {
    let left = 0;
    let right = 0;
    for (let track = 0; track < segment.tracks.length; track++) {
      const gain = (this.#gains[track] = approach(this.#gains[track] ?? 0, this.#targetGains[track] ?? 0));
      left += gain * (segment.tracks[track]?.[0][this.#offset] ?? 0);
      right += gain * (segment.tracks[track]?.[1][this.#offset] ?? 0);
    }
    this.#left.push(left);
    this.#right.push(right);
    this.#serial = segment.serial;
    this.#frame = segment.startFrame + ++this.#offset;
    if (this.#offset < segment.frames) return;
    this.#queue.shift();
    this.#offset = 0;
    this.#ended = segment.last && this.#queue.length === 0;
  }
}
