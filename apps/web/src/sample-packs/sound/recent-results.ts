/** Keeps the most recently used of some costly results. One that fails is forgotten, so that it is tried again. */
export class RecentResults<Key, Value> {
  readonly #results = new Map<Key, Promise<Value>>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(key: Key, make: () => Promise<Value>): Promise<Value> {
    const result =
      this.#results.get(key) ??
      make().catch((error: unknown) => {
        this.#results.delete(key);
        throw error;
      });
    this.#results.delete(key);
    this.#results.set(key, result);
    for (const oldest of this.#results.keys()) {
      if (this.#results.size <= this.#limit) break;
      this.#results.delete(oldest);
    }
    return result;
  }
}
