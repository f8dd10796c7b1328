const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[2K';
const LOG_STEP_PERCENT = 25;

/** File names can hold escape sequences and line breaks, which must not reach a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

export function formatClock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/** One redrawn line on a terminal; in a log, a line for each quarter. */
export class ProgressBar {
  readonly #stream: NodeJS.WriteStream;
  readonly #label: string;
  readonly #startedAt = performance.now();
  #loggedStep = 0;

  constructor(label: string, stream: NodeJS.WriteStream = process.stderr) {
    this.#stream = stream;
    this.#label = printable(label);
    this.update(0);
  }

  update(fraction: number): void {
    const percent = Math.floor(fraction * 100);
    if (!this.#stream.isTTY) {
      const step = Math.floor(percent / LOG_STEP_PERCENT);
      if (step > this.#loggedStep) this.#stream.write(`${percent}% ${this.#label}\n`);
      this.#loggedStep = Math.max(step, this.#loggedStep);
      return;
    }
    const elapsedSeconds = (performance.now() - this.#startedAt) / 1000;
    const left = fraction > 0 ? `${formatClock((elapsedSeconds * (1 - fraction)) / fraction)} left` : 'starting';
    const bar = '█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    // With wrapping off, a long or wide name cannot spill onto a second line that would never be cleared.
    this.#stream.write(`${CLEAR_LINE}\x1b[?7l${bar} ${String(percent).padStart(3)}% ${left}  ${this.#label}\x1b[?7h`);
  }

  clear(): void {
    if (this.#stream.isTTY) this.#stream.write(CLEAR_LINE);
  }
}
