import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LiveIndex } from '../src/engine/index';
import type { Baseline } from './baselines';
import { ASSETS, checkOut, edit, newFolder } from './corpus';
import { CORES, withEngine } from './engine';
import { interleave } from './interleave';
import { median, sample, timed } from './statistics';
import { watchUsage } from './usage';

export interface Place {
  root: string;
  indexDirectory: string;
}

export const WARM_UP_QUERIES = 10;
const SAVES = 7;
const ONE_OFF_SEARCHES = 7;
const SAMPLED_FILES = 150;
const PAUSE_MS = 250;

export async function searchTimes(index: LiveIndex, queries: string[]): Promise<number[]> {
  const times = [];
  for (const query of queries) times.push(await timed(() => index.search(query)));
  return times.slice(WARM_UP_QUERIES);
}

/** Times count from the start of the process. The baselines are timed in pauses of the meaning pass. */
export function coldBuild(place: Place, queries: string[], baselines: Baseline[]) {
  const start = performance.now();
  const now = () => performance.now() - start;
  return withEngine(place, async (index, pid) => {
    const usage = watchUsage(pid);
    let keywordsMs = 0;
    const updated = index.update().finally(() => (keywordsMs = now()));
    for (let at = 0; !keywordsMs; await sleep(100)) {
      if ((await index.search(queries[at++ % WARM_UP_QUERIES], { mode: 'keywords' })).results.length > 0) break;
    }
    const firstHitMs = now();
    await updated;
    const stoppedMs = await interleave(pid(), index.finished(), (await index.status()).chunks / CORES, baselines);
    const embeddedMs = now() - stoppedMs;
    const searches = await searchTimes(index, queries);
    const { chunks, bytesOnDisk } = await index.details();
    const paths = await index.files();
    const textBytes = paths.reduce((sum, file) => sum + fs.statSync(path.join(place.root, file)).size, 0);
    const { peakBytes, idle } = await usage();
    return { firstHitMs, keywordsMs, embeddedMs, searches, chunks, paths, bytesOnDisk, textBytes, peakBytes, idle };
  });
}

/** The idle memory of an engine that opened a current index, and answered the queries. */
export function idleBytesAfterSearches(place: Place, queries: string[]): Promise<number> {
  return withEngine(place, async (index, pid) => {
    const usage = watchUsage(pid);
    await index.update();
    await searchTimes(index, queries);
    return (await usage()).idle.bytes;
  });
}

/** From the start of the process until the keywords are known to be up to date. */
export async function restartMs(place: Place): Promise<number> {
  const times: number[] = [];
  while (times.length < 3) {
    const start = performance.now();
    await withEngine(place, (index) => index.update().then(() => times.push(performance.now() - start)));
  }
  return median(times);
}

/** `codecite search` on a current index, from the start of its process to its end. */
export async function oneOffSearchMs({ root, indexDirectory }: Place, queries: string[]): Promise<number> {
  const command = [path.join(ASSETS, 'cli.js'), 'search', '--root', root, '--index-dir', indexDirectory, '--'];
  const times = [];
  for (const query of queries.slice(0, ONE_OFF_SEARCHES))
    times.push(await timed(async () => execFileSync(process.execPath, [...command, query], { stdio: 'ignore' })));
  return median(times);
}

/** The first map of a warm engine, and the callers of one function from each of some files. */
export function graphTimes(place: Place, paths: string[]) {
  return withEngine(place, async (index) => {
    await index.update();
    await index.search('warm up');
    const mapMs = await timed(() => index.map());
    const callers = [];
    for (const file of sample(paths, SAMPLED_FILES)) {
      const functions = (await index.definitionsIn(file)).filter(
        ({ kind }) => kind === 'function' || kind === 'method',
      );
      const chosen = functions[functions.length >> 1];
      if (chosen) callers.push(await timed(() => index.callers(`${file}:${chosen.line}`)));
    }
    return { mapMs, callers };
  });
}

const editable = (paths: string[]) => paths.filter((file) => !/\.(pdf|docx|ipynb|html?)$/i.test(file));

/** From the write until a search returns the new word. */
export function saveTimes(place: Place, paths: string[]): Promise<number[]> {
  return withEngine(place, async (index) => {
    await index.update();
    await index.finished();
    await index.search('warm up');
    const times = [];
    for (const [at, file] of sample(editable(paths), SAVES).entries()) {
      const word = `zqsaved${'x'.repeat(at)}`;
      const save = async () => {
        fs.appendFileSync(path.join(place.root, file), `\n${word}\n`);
        await index.update([file]);
        const { results } = await index.search(word);
        if (!results.some(({ text }) => text.includes(word))) throw new Error(`A save to ${file} was not found.`);
      };
      times.push(await timed(save));
      await index.finished();
    }
    return times;
  });
}

/** With the editor's settings. Up to half of the queries are spread over the keyword pass, and the rest follow it. */
export function searchTimesWhileIndexing(root: string, queries: string[], keywordsMs: number): Promise<number[]> {
  const options = { root, indexDirectory: newFolder(), background: true, threads: Math.max(1, CORES - 1) };
  return withEngine(options, async (index) => {
    let pauseMs = Math.max(PAUSE_MS, (3 * keywordsMs) / queries.length);
    let done = false;
    const stop = () => (done = true);
    const updated = index.update().then(() => (pauseMs = PAUSE_MS));
    updated.then(index.finished).then(stop, stop);
    const times = [];
    for (let at = 0; !done && at < queries.length; await sleep(pauseMs)) {
      const start = performance.now();
      if ((await index.search(queries[at])).results.length > 0) times.push(performance.now() - start);
      if (times.length > 0) at++;
    }
    return times;
  });
}

/** Publishes to a folder, then indexes a second checkout in which 2% of the files have changed throughout. */
export async function secondCheckoutMs(place: Place, paths: string[]): Promise<number> {
  const sharedVectors = newFolder();
  await withEngine(place, (index) => index.publish(sharedVectors));
  const { root } = await checkOut(place.root);
  for (const file of sample(editable(paths), Math.ceil(paths.length * 0.02))) edit(root, file, 'branch', 10);
  const start = performance.now();
  return withEngine({ root, indexDirectory: newFolder(), sharedVectors }, async (index) => {
    await index.update();
    await index.finished();
    return performance.now() - start;
  });
}

/** Edits with no pause between them. Search is timed on the index as they leave it, before the tidying of a pause. */
export function afterEdits(place: Place, paths: string[], edits: number, queries: string[]) {
  return withEngine(place, async (index) => {
    const files = sample(editable(paths), 100);
    const sizes = [];
    for (let at = 0; at < edits; at++) {
      const file = files[at % files.length];
      edit(place.root, file, String(at));
      await index.update([file]);
      for (let status; !status || status.embedded < status.chunks; await sleep(10)) status = await index.status();
      if (at % 7 === 0) sizes.push((await index.details()).bytesOnDisk);
    }
    const searches = await searchTimes(index, queries);
    await index.finished();
    return { searches, sizes, restingBytes: (await index.details()).bytesOnDisk };
  });
}
