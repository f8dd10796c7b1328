const WARM_UP_STEPS = 30;
/** The rate falls in a straight line over this last share of a run. */
const COOLING_SHARE = 0.6;
const LAST_RATE = 0.02;
/** For closing the sessions, removing the spectra and leaving. */
const CLOSING_MILLISECONDS = 1_000;
/** The next step or check may be this much slower than the last. */
const SLACK = 2;

/** How fast to learn, and when to stop. Given a number of steps, the clock only ever cuts a run short. */
export class Schedule {
  readonly #steps: number | undefined;
  readonly #deadline: number;
  readonly #now: () => number;
  readonly #startedAt: number;
  readonly #milliseconds = { step: 0, check: 0 };

  constructor(steps: number | undefined, deadline: number, now = () => performance.now()) {
    this.#steps = steps;
    this.#deadline = deadline;
    this.#now = now;
    this.#startedAt = now();
  }

  async timed<Result>(kind: 'step' | 'check', work: () => Promise<Result>): Promise<Result> {
    const startedAt = this.#now();
    const result = await work();
    this.#milliseconds[kind] = this.#now() - startedAt;
    return result;
  }

  /** Of the full learning rate. */
  rateAt(step: number): number {
    const done = this.#steps === undefined ? this.#timeUsed() : (step - 1) / this.#steps;
    return Math.min(1, step / WARM_UP_STEPS, Math.max(LAST_RATE, (1 - done) / COOLING_SHARE));
  }

  fractionAt(step: number): number {
    return Math.min(1, Math.max(step / (this.#steps ?? Infinity), this.#timeUsed()));
  }

  isOver(step: number): boolean {
    return this.fractionAt(step) === 1;
  }

  #timeUsed(): number {
    const reserve = CLOSING_MILLISECONDS + SLACK * (this.#milliseconds.step + this.#milliseconds.check);
    const available = this.#deadline - reserve - this.#startedAt;
    return available > 0 ? (this.#now() - this.#startedAt) / available : 1;
  }
}
