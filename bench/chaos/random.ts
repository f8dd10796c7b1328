import { hash } from 'node:crypto';

/** Repeatable choices: each is a hash of the seed and a counter. */
export class Random {
  readonly #seed: string;
  #count = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  below(limit: number): number {
    return hash('sha256', `${this.#seed}:${this.#count++}`, 'buffer').readUInt32BE() % limit;
  }

  shuffled<Item>(items: Item[]): Item[] {
    const rest = [...items];
    return items.flatMap(() => rest.splice(this.below(rest.length), 1));
  }
}
