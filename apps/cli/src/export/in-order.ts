export type Outcome<Item, Result> = { item: Item; result: Result } | { item: Item; error: unknown };

/** Works on several items at once and yields them in order. Leaving early waits for those that have started. */
export async function* inOrder<Item, Result>(
  items: Item[],
  atOnce: number,
  work: (item: Item, position: number) => Promise<Result>,
): AsyncGenerator<Outcome<Item, Result>> {
  const running: Promise<Outcome<Item, Result>>[] = [];
  try {
    for (const [position, item] of items.entries()) {
      running.push(
        work(item, position).then(
          (result) => ({ item, result }),
          (error: unknown) => ({ item, error }),
        ),
      );
      if (running.length === atOnce) yield* running.splice(0, 1);
    }
    while (running.length > 0) yield* running.splice(0, 1);
  } finally {
    await Promise.all(running);
  }
}
