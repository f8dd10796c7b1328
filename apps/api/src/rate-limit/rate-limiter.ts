import type { Database } from '#platform';
import { addToWindow } from './allowance.ts';

export interface Verdict {
  allowed: boolean;
  /** As far as this replica knows: others may have drawn more since it last asked. */
  remaining: number;
  /** When the window has certainly ended, in milliseconds since the epoch. */
  resetsAt: number;
}

/** The part of one key's allowance that this replica holds. */
interface Block {
  left: number;
  /** What Postgres still had for all replicas after this draw. */
  undrawn: number;
  /** On the monotonic clock, and never after the window's end. */
  usableUntil: number;
  resetsAt: number;
}

/** So a replica asks Postgres about this often in a window, and sits on a fiftieth of the allowance at most. */
const BLOCKS_IN_LIMIT = 50;

/**
 * Fixed windows shared by all replicas. A request passes only on allowance that was first drawn from Postgres, so the
 * limit is never exceeded. Drawing in blocks keeps the query off most requests, and off all that are refused.
 */
export class RateLimiter {
  private readonly blocks = new Map<string, Block>();
  private readonly draws = new Map<string, Promise<Block>>();

  constructor(
    private readonly database: Database,
    private readonly windowSeconds: number,
  ) {}

  async take(key: string, limit: number): Promise<Verdict> {
    let block = this.blocks.get(key);
    if (!block || block.usableUntil <= performance.now()) block = await this.drawOnce(key, limit);
    while (block.left === 0 && block.undrawn > 0) {
      // Another request that waited with this one may have drawn the next block already.
      const latest = this.blocks.get(key);
      block = latest && latest !== block ? latest : await this.drawOnce(key, limit);
    }
    const allowed = block.left > 0;
    if (allowed) block.left -= 1;
    return { allowed, remaining: block.left + block.undrawn, resetsAt: block.resetsAt };
  }

  async forgetEndedWindows(): Promise<void> {
    for (const [key, { usableUntil }] of this.blocks) if (usableUntil <= performance.now()) this.blocks.delete(key);
    // Replicas sweep at the same time, and must not wait for each other.
    await this.database.client.$executeRaw`
      DELETE FROM rate_windows
      WHERE key IN (SELECT key FROM rate_windows WHERE ends_at < now() FOR UPDATE SKIP LOCKED)`;
  }

  /** Requests that find the block empty together share one query. */
  private drawOnce(key: string, limit: number): Promise<Block> {
    let draw = this.draws.get(key);
    if (!draw) {
      draw = this.draw(key, limit).finally(() => this.draws.delete(key));
      this.draws.set(key, draw);
    }
    return draw;
  }

  private async draw(key: string, limit: number): Promise<Block> {
    const size = Math.ceil(limit / BLOCKS_IN_LIMIT);
    const askedAt = performance.now();
    const { drawn, leftMs } = await addToWindow(this.database, key, size, this.windowSeconds);
    const block = {
      left: Math.max(0, Math.min(size, limit - (drawn - size))),
      undrawn: Math.max(0, limit - drawn),
      usableUntil: askedAt + leftMs,
      resetsAt: Date.now() + leftMs,
    };
    this.blocks.set(key, block);
    return block;
  }
}
