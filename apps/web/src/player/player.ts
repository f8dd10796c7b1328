import deckUrl from './deck.worklet.ts?worker&url';
import { Feeder } from './feeder.ts';
import { createPitchShifter, type PitchShifter } from './pitch-shifter.ts';
import type { RangeLinks } from './range-links.ts';
import { PreviewReader } from './preview-reader.ts';
import { DECK_PROCESSOR, type DeckCommand, type DeckReport, SAMPLE_RATE } from './segment.ts';

export interface Loop {
  startSeconds: number;
  endSeconds: number;
}

export interface PlayerState {
  status: 'paused' | 'buffering' | 'playing';
  positionSeconds: number;
  error?: unknown;
}

export const STOPPED: PlayerState = { status: 'paused', positionSeconds: 0 };

const toFrame = (seconds: number): number => Math.round(seconds * SAMPLE_RATE);

/** Streams a job's previews through the deck and, when speed or pitch is changed, a pitch shifter. */
export class Player {
  readonly #context = new AudioContext({ sampleRate: SAMPLE_RATE, latencyHint: 'playback' });
  readonly #deck = this.#createDeck();
  readonly #feeder: Feeder;
  readonly #durationSeconds: number;
  readonly #onChange: (state: PlayerState) => void;
  #reader: PreviewReader | undefined;
  #readySeconds = 0;
  #state = STOPPED;
  #loop: Loop | undefined;
  #shifter: Promise<PitchShifter> | undefined;
  #routing = Promise.resolve();
  #output: AudioNode | undefined;
  #closed = false;

  constructor(durationSeconds: number, onChange: (state: PlayerState) => void) {
    this.#durationSeconds = durationSeconds;
    this.#onChange = onChange;
    this.#feeder = new Feeder({
      totalFrames: toFrame(durationSeconds),
      read: async (startFrame, frames) => this.#reader?.read(startFrame, frames) ?? [],
      send: (command) => this.#send(command),
      onError: (error) => this.#fail(error),
    });
    this.#feeder.setReady(0);
  }

  /** Takes files that hold more of the song than the last ones. They begin alike, so what is queued plays on. */
  extend(links: RangeLinks, readySeconds: number): void {
    if (readySeconds <= this.#readySeconds) return;
    this.#readySeconds = readySeconds;
    // The old reader is left to finish what the feeder has asked of it.
    this.#reader = new PreviewReader(links);
    this.#feeder.setReady(readySeconds < this.#durationSeconds ? toFrame(readySeconds) : Infinity);
  }

  toggle(): void {
    if (this.#state.status !== 'paused') {
      this.#pause();
      return;
    }
    this.#update({ status: 'buffering', error: undefined });
    this.#context.resume().catch((error: unknown) => this.#fail(error));
    this.#feeder.refill();
    this.#send({ type: 'run', running: true });
  }

  /** While a section loops, a place outside it means its start. One that is not ready means the last that is. */
  seek(seconds: number): void {
    const { startSeconds = 0, endSeconds = this.#durationSeconds } = this.#loop ?? {};
    const inside = seconds >= startSeconds && seconds < endSeconds;
    const isWhole = this.#readySeconds >= this.#durationSeconds;
    const lastMoment = Math.max(startSeconds, this.#readySeconds - (isWhole ? 0.05 : 1));
    const positionSeconds = this.#loop && !inside ? startSeconds : Math.max(0, Math.min(seconds, lastMoment));
    this.#feeder.startAt(toFrame(positionSeconds));
    this.#update({ positionSeconds });
  }

  setLoop(loop: Loop | undefined): void {
    const { positionSeconds } = this.#state;
    this.#loop = loop;
    const frames = loop && { start: toFrame(loop.startSeconds), end: toFrame(loop.endSeconds) };
    this.#feeder.setLoop(frames, toFrame(positionSeconds));
    if (loop && (positionSeconds < loop.startSeconds || positionSeconds >= loop.endSeconds)) {
      this.#update({ positionSeconds: loop.startSeconds });
    }
  }

  /** Linear, in the order of the tracks. */
  setGains(gains: number[]): void {
    this.#send({ type: 'gains', gains });
    const lastAudible = gains.findLastIndex((gain) => gain > 0);
    this.#feeder.requireTrack(lastAudible, toFrame(this.#state.positionSeconds));
  }

  /** The deck changes speed as tape does, pitch included. The shifter then moves the pitch to where it should be. */
  setSpeedAndPitch(speed: number, semitones: number): void {
    const correction = semitones - 12 * Math.log2(speed);
    this.#routing = this.#routing
      .then(() => this.#route(speed, correction))
      .catch((error: unknown) => this.#fail(error));
  }

  close(): void {
    this.#closed = true;
    this.#feeder.stop();
    this.#reader?.close();
    void this.#context.close();
  }

  async #createDeck(): Promise<AudioWorkletNode> {
    if (!isSecureContext) throw new Error('The mixer plays only on pages served over HTTPS or from localhost.');
    await this.#context.audioWorklet.addModule(deckUrl);
    const deck = new AudioWorkletNode(this.#context, DECK_PROCESSOR, { numberOfInputs: 0, outputChannelCount: [2] });
    deck.port.onmessage = ({ data }: MessageEvent<DeckReport>) => this.#follow(data);
    return deck;
  }

  async #route(speed: number, semitones: number): Promise<void> {
    const deck = await this.#deck;
    const shifter = semitones === 0 ? undefined : await (this.#shifter ??= createPitchShifter(this.#context));
    // With a tonality limit, the highs that the deck moved would not be moved back.
    void shifter?.schedule({ active: true, semitones, tonalityHz: SAMPLE_RATE / 2 });
    this.#send({ type: 'speed', speed });
    const output = shifter ?? deck;
    if (output === this.#output) return;
    deck.disconnect();
    this.#output?.disconnect();
    if (shifter) deck.connect(shifter);
    output.connect(this.#context.destination);
    this.#output = output;
  }

  #follow({ serial, frame, status }: DeckReport): void {
    if (!this.#feeder.reached(serial) || this.#state.status === 'paused' || status === 'paused') return;
    if (status === 'ended') {
      this.#pause();
      this.seek(0);
    } else {
      this.#update({ status: status === 'playing' ? 'playing' : 'buffering', positionSeconds: frame / SAMPLE_RATE });
    }
  }

  #pause(): void {
    this.#send({ type: 'run', running: false });
    this.#update({ status: 'paused' });
  }

  #fail(error: unknown): void {
    if (this.#closed || this.#state.error !== undefined) return;
    this.#update({ error });
    this.#pause();
  }

  #send(command: DeckCommand): void {
    const transfer = command.type === 'append' ? command.segment.tracks.flat().map(({ buffer }) => buffer) : [];
    this.#deck.then((deck) => deck.port.postMessage(command, transfer)).catch((error: unknown) => this.#fail(error));
  }

  #update(change: Partial<PlayerState>): void {
    this.#state = { ...this.#state, ...change };
    if (!this.#closed) this.#onChange(this.#state);
  }
}
