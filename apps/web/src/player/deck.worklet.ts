import { Deck } from './deck.ts';
import { DECK_PROCESSOR, type DeckCommand } from './segment.ts';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

/** About 30 reports a second. They also drive the refills, because a hidden tab's timers are throttled. */
const BLOCKS_PER_REPORT = 12;

class DeckProcessor extends AudioWorkletProcessor {
  readonly #deck = new Deck();
  #blocks = 0;
  #lastStatus = '';

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<DeckCommand>) => {
      this.#deck.obey(data);
      this.#lastStatus = '';
    };
  }

  process(_inputs: Float32Array[][], [output]: Float32Array[][]): boolean {
    const [left, right] = output ?? [];
    if (left && right) this.#deck.render(left, right);
    if (++this.#blocks % BLOCKS_PER_REPORT !== 0) return true;
    const { report } = this.#deck;
    if (report.status === 'playing' || report.status !== this.#lastStatus) this.port.postMessage(report);
    this.#lastStatus = report.status;
    return true;
  }
}

registerProcessor(DECK_PROCESSOR, DeckProcessor);
