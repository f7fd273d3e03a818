/** Yields each item's result in order, while up to `ahead` later items are already being worked on. */
export async function* inOrder<Item, Result>(
  items: Item[],
  ahead: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // It is awaited in its turn; until then, or if the consumer leaves, a failure must not count as unhandled.
    result.catch(() => undefined);
    if (running.push(result) > ahead) yield await (running.shift() as Promise<Result>);
  }
  for (const result of running) yield await result;
}
