import { openStore } from '../src/store/store';
import { bareRuntimeMs, ripgrepTimes, usualRecipeMs } from './baselines';
import { newFolder } from './corpus';
import {
  afterEdits,
  coldBuild,
  restartMs,
  saveTimes,
  searchTimesWhileIndexing,
  secondCheckoutMs,
  WARM_UP_QUERIES,
} from './product';
import { recallOf } from './recall';

async function step<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  console.error(`  ${name}`);
  return work();
}

/** One thing at a time, so that nothing competes for the cores. The steps that edit files come last. */
export async function measure(root: string, queries: string[], edits: number) {
  const place = { root, indexDirectory: newFolder() };
  const built = await step('cold build, search and idling', () => coldBuild(place, queries));
  const store = await openStore(place.indexDirectory, root, console.error);
  const catalog = await store.chunks.view();
  const timedQueries = queries.slice(WARM_UP_QUERIES);
  return {
    ...built,
    bareMs: await step('bare ONNX Runtime', () => bareRuntimeMs(catalog)),
    baselineMs: await step('the usual recipe', () => usualRecipeMs(catalog)),
    ripgrep: await step('ripgrep', () => ripgrepTimes(root, timedQueries)),
    vectors: await step('recall', () => recallOf(store, timedQueries)),
    startUpMs: await step('start-up', () => restartMs({ root: newFolder(), indexDirectory: newFolder() })),
    restartMs: await step('restart', () => restartMs(place)),
    busySearches: await step('search while indexing', () => searchTimesWhileIndexing(root, queries, built.keywordsMs)),
    secondCheckoutMs: await step('shared vectors', () => secondCheckoutMs(place, built.paths)),
    saves: await step('saves', () => saveTimes(place, built.paths)),
    edited: edits ? await step(`${edits} edits`, () => afterEdits(place, built.paths, edits, queries)) : undefined,
  };
}

export type Measured = Awaited<ReturnType<typeof measure>>;
