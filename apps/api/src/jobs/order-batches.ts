const MAX_BATCH_SIZE = 32;
/** One batch at a time makes the fullest ones, but one that takes this long no longer holds up the next. */
const PATIENCE_MS = 250;

interface Entry<Order> {
  userId: string;
  order: Order;
  resolve: (id: string | Promise<string>) => void;
  reject: (error: unknown) => void;
}

/** For each order: its job's id, its refusal, or nothing if it must be booked alone. */
export type BatchOutcomes = (PromiseSettledResult<string> | undefined)[];

/**
 * Books the orders that arrive together in one transaction, which costs several times what an order in it does. A user
 * has one order in the running batches, so their backlog holds up nobody else.
 */
export class OrderBatches<Order> {
  readonly #waiting = new Set<Entry<Order>>();
  readonly #usersServed = new Set<string>();
  #current: Entry<Order>[] | undefined;
  #willLook = false;

  constructor(
    private readonly bookTogether: (orders: Order[]) => Promise<BatchOutcomes>,
    private readonly bookAlone: (order: Order) => Promise<string>,
  ) {}

  book(userId: string, order: Order): Promise<string> {
    return new Promise((resolve, reject) => {
      this.#waiting.add({ userId, order, resolve, reject });
      this.#lookSoon();
    });
  }

  #lookSoon(): void {
    if (this.#willLook) return;
    this.#willLook = true;
    setImmediate(() => {
      this.#willLook = false;
      if (this.#current) return;
      const batch = this.#takeBatch();
      if (batch.length > 0) void this.#settle(batch);
    });
  }

  #takeBatch(): Entry<Order>[] {
    const batch = [];
    for (const entry of this.#waiting) {
      if (this.#usersServed.has(entry.userId)) continue;
      this.#usersServed.add(entry.userId);
      this.#waiting.delete(entry);
      if (batch.push(entry) === MAX_BATCH_SIZE) break;
    }
    return batch;
  }

  async #settle(batch: Entry<Order>[]): Promise<void> {
    this.#current = batch;
    const makeWay = (): void => {
      if (this.#current === batch) this.#current = undefined;
      this.#lookSoon();
    };
    const impatience = setTimeout(makeWay, PATIENCE_MS);
    try {
      const outcomes = await this.bookTogether(batch.map(({ order }) => order));
      for (const [at, { order, resolve, reject }] of batch.entries()) {
        const outcome = outcomes[at];
        if (outcome?.status === 'rejected') reject(outcome.reason);
        else resolve(outcome ? outcome.value : this.bookAlone(order));
      }
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    clearTimeout(impatience);
    for (const { userId } of batch) this.#usersServed.delete(userId);
    makeWay();
  }
}
