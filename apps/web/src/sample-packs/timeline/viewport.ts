export interface View {
  startSeconds: number;
  spanSeconds: number;
}

const MIN_SPAN_SECONDS = 0.02;
/** A few bars: single hits can be told apart and clicked. */
const FIRST_SPAN_SECONDS = 12;

/** The stretch of the recording on show. It lives outside React's state, so that scrolling redraws only the timeline. */
export class Viewport {
  readonly durationSeconds: number;
  readonly #listeners = new Set<() => void>();
  #view: View;

  constructor(durationSeconds: number) {
    this.durationSeconds = durationSeconds;
    this.#view = { startSeconds: 0, spanSeconds: Math.min(durationSeconds, FIRST_SPAN_SECONDS) };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly view = (): View => this.#view;

  show(startSeconds: number, wantedSpan = this.#view.spanSeconds): void {
    const spanSeconds = this.#allowedSpan(wantedSpan);
    const start = Math.min(Math.max(0, startSeconds), this.durationSeconds - spanSeconds);
    if (start === this.#view.startSeconds && spanSeconds === this.#view.spanSeconds) return;
    this.#view = { startSeconds: start, spanSeconds };
    for (const listener of this.#listeners) listener();
  }

  /** The anchor stays where it is. If it is out of view, the middle does. */
  zoom(factor: number, anchorSeconds: number): void {
    const { startSeconds, spanSeconds } = this.#view;
    const place = this.contains(anchorSeconds) ? (anchorSeconds - startSeconds) / spanSeconds : 0.5;
    const span = this.#allowedSpan(spanSeconds / factor);
    this.show(startSeconds + place * (spanSeconds - span), span);
  }

  /** Brings a time that is out of view to this place across it, from 0 to 1. */
  reveal(seconds: number, place = 0.4): void {
    if (!this.contains(seconds)) this.show(seconds - place * this.#view.spanSeconds);
  }

  contains(seconds: number): boolean {
    return seconds >= this.#view.startSeconds && seconds <= this.#view.startSeconds + this.#view.spanSeconds;
  }

  #allowedSpan(seconds: number): number {
    return Math.min(Math.max(seconds, MIN_SPAN_SECONDS), this.durationSeconds);
  }
}
