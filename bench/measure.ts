import { openStore } from '../src/store/store';
import { bareRuntime, ripgrepTimes, usualRecipe } from './baselines';
import { newFolder } from './corpus';
import { withEngine } from './engine';
import {
  afterEdits,
  coldBuild,
  graphTimes,
  idleBytesAfterSearches,
  oneOffSearchMs,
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

async function baselinesOf(root: string) {
  const indexDirectory = newFolder();
  await withEngine({ root, indexDirectory, keywordsOnly: true }, (index) => index.update());
  const catalog = await (await openStore(indexDirectory, root, console.error)).chunks.view();
  return [await bareRuntime(catalog), await usualRecipe(catalog)];
}

/** One thing at a time, so that nothing competes for the cores. The steps that edit files come last. */
export async function measure(root: string, queries: string[], edits: number) {
  const place = { root, indexDirectory: newFolder() };
  const [bare, recipe] = await step('samples for the baselines', () => baselinesOf(root));
  const built = await step('cold build and baselines, search and idling', () =>
    coldBuild(place, queries, [recipe, bare]),
  );
  const store = await openStore(place.indexDirectory, root, console.error);
  const timedQueries = queries.slice(WARM_UP_QUERIES);
  return {
    ...built,
    bareMs: await bare.end(),
    baselineMs: await recipe.end(),
    ripgrep: await step('ripgrep', () => ripgrepTimes(root, timedQueries)),
    vectors: await step('recall', () => recallOf(store, timedQueries)),
    startUpMs: await step('start-up', () => restartMs({ root: newFolder(), indexDirectory: newFolder() })),
    restartMs: await step('restart', () => restartMs(place)),
    searchedIdleBytes: await step('idling after searches', () => idleBytesAfterSearches(place, queries)),
    oneOffMs: await step('one-off searches', () => oneOffSearchMs(place, timedQueries)),
    graph: await step('map and callers', () => graphTimes(place, built.paths)),
    busySearches: await step('search while indexing', () => searchTimesWhileIndexing(root, queries, built.keywordsMs)),
    secondCheckoutMs: await step('shared vectors', () => secondCheckoutMs(place, built.paths)),
    saves: await step('saves', () => saveTimes(place, built.paths)),
    edited: edits ? await step(`${edits} edits`, () => afterEdits(place, built.paths, edits, queries)) : undefined,
  };
}

export type Measured = Awaited<ReturnType<typeof measure>>;
