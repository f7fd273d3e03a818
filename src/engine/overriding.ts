import type { Index } from './index';

/** The index, with some methods replaced. Use this, not a spread: a spread drops the methods that an index inherits. */
export function overriding<Whole extends Index>(index: Whole, methods: Partial<Index> | Partial<Whole>): Whole {
  return Object.assign(Object.create(index) as Whole, methods);
}
