export const DEFAULT_STALL_SECONDS = 120;

const LOOKS_PER_LIMIT = 40;

/** How long a child process may go without progress. */
export function stallSeconds(): number {
  const configured = Number(process.env.STEMHOUSE_STALL_SECONDS);
  return configured > 0 ? configured : DEFAULT_STALL_SECONDS;
}

interface WatchdogOptions {
  limitSeconds: number;
  /** Asked at each look that finds no report of progress. True counts as one. */
  isWell?: () => boolean;
  onStall: () => void;
}

/**
 * Calls `onStall` once, after `limitSeconds` without progress. It counts its own looks rather than the clock, so time
 * in which this process was itself paused or asleep is held against nobody.
 */
export class Watchdog implements Disposable {
  readonly #timer: NodeJS.Timeout;
  #fed = false;

  constructor({ limitSeconds, isWell, onStall }: WatchdogOptions) {
    let quietLooks = 0;
    const look = (): void => {
      quietLooks = this.#fed || isWell?.() ? 0 : quietLooks + 1;
      this.#fed = false;
      if (quietLooks < LOOKS_PER_LIMIT) return;
      this[Symbol.dispose]();
      onStall();
    };
    this.#timer = setInterval(look, (limitSeconds * 1000) / LOOKS_PER_LIMIT).unref();
  }

  feed(): void {
    this.#fed = true;
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }
}
