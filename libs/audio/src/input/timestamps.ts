import type { Readable } from 'node:stream';

/** Times are in seconds, on a clock that all streams of one run of ffmpeg share. */
export interface Packet {
  stream: number;
  time: number;
  duration: number;
  /** Decoded for the sake of later ones, but cut off by an edit list. */
  hidden: boolean;
}

/** A step forward in the timestamps of decoded audio. */
export interface Jump {
  /** How much audio came before it. */
  afterSeconds: number;
  /** When the audio resumes. */
  time: number;
  /** How far the timestamps are then ahead of the audio, counted from the first packet. */
  aheadSeconds: number;
  packetSeconds: number;
}

const NO_TIME = -9e18;
const FLAG_DISCARD = 4;
/** Timestamps wobble, and clocks drift. A jump counts if this many packets on either side all keep to their side. */
const WITNESSES = 12;
/** Picture frames arrive out of order by no more than this. */
const REORDERED_FRAMES = 16;
const LONGEST_STILL_SECONDS = 10;

/** Reads what ffmpeg's `framecrc` format writes: a line for each packet. */
export async function readPackets(output: Readable, onPacket: (packet: Packet) => void): Promise<void> {
  const ticks: number[] = [];
  let rest = '';
  for await (const text of output.setEncoding('latin1') as AsyncIterable<string>) {
    const lines = (rest + text).split('\n');
    rest = lines.pop()!;
    for (const line of lines) {
      if (line.startsWith('#')) {
        const [, stream, numerator, denominator] = /^#tb (\d+): (\d+)\/(\d+)/.exec(line) ?? [];
        if (stream) ticks[Number(stream)] = Number(numerator) / Number(denominator);
        continue;
      }
      const [stream = 0, decodeTime = NO_TIME, showTime = NO_TIME, duration = 0] = line.split(',', 4).map(Number);
      const [time, tick] = [showTime > NO_TIME ? showTime : decodeTime, ticks[stream]];
      const hidden = (Number(/F=(\w+)/.exec(line)?.[1] ?? 0) & FLAG_DISCARD) !== 0;
      if (tick && time > NO_TIME) onPacket({ stream, time: time * tick, duration: duration * tick, hidden });
    }
  }
}

/** Follows the decoded audio's timestamps, to find where some of it is missing. */
export class SoundClock {
  firstTime: number | undefined;
  last: Packet | undefined;
  readonly #shortestJump: number;
  readonly #jumps: Jump[] = [];
  readonly #recent: Jump[] = [];
  /** The first of the recent packets that has not been judged. */
  #next = 1;
  #heardSeconds = 0;

  constructor(shortestJumpSeconds: number) {
    this.#shortestJump = shortestJumpSeconds;
  }

  push(packet: Packet): void {
    const { time, duration } = packet;
    this.firstTime ??= time;
    this.#recent.push({
      afterSeconds: this.#heardSeconds,
      time,
      aheadSeconds: time - this.firstTime - this.#heardSeconds,
      packetSeconds: this.last?.duration ?? duration,
    });
    this.last = packet;
    this.#heardSeconds += duration;
    if (this.#recent.length - this.#next > WITNESSES) this.#judgeNext();
  }

  /** Call it after the last packet, which nothing can bear out and so is not judged. */
  finish(): Jump[] {
    while (this.#next < this.#recent.length - 1) this.#judgeNext();
    return this.#jumps;
  }

  #judgeNext(): void {
    const [recent, next] = [this.#recent, this.#next];
    if (recent[next]!.aheadSeconds - recent[next - 1]!.aheadSeconds >= this.#shortestJump) {
      const ahead = recent.map(({ aheadSeconds }) => aheadSeconds);
      const aheadSeconds = Math.min(...ahead.slice(next));
      const step = aheadSeconds - Math.max(...ahead.slice(0, next));
      if (step >= this.#shortestJump) this.#jumps.push({ ...recent[next]!, aheadSeconds });
    }
    if (next < WITNESSES) this.#next++;
    else recent.shift();
  }
}

/** Follows a picture's timestamps, to know when it starts and when it runs. */
export class PictureClock {
  firstTime: number | undefined;
  readonly #runs: { from: number; to: number }[] = [];
  #frames = 0;

  push({ time, duration, hidden }: Packet): void {
    if (hidden) return;
    if (this.#frames++ < REORDERED_FRAMES) this.firstTime = Math.min(this.firstTime ?? time, time);
    const run = this.#runs.at(-1);
    if (run && time - run.to <= LONGEST_STILL_SECONDS) run.to = Math.max(run.to, time + duration);
    else this.#runs.push({ from: time, to: time + duration });
  }

  runsThrough(start: number, end: number): boolean {
    return this.#runs.some(({ from, to }) => from <= start + 1 && to >= end - 1);
  }
}
