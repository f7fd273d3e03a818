import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import fc from 'fast-check';
import { startCli } from '../support/cli';
import { contentOf, sampleProject, usingIndex } from '../support/sample-project';
import { makeFolder, writeFiles } from '../support/workspace';

/** Changes whenever a file of the index appears or goes, which are the moments at which a kill can do harm. */
function listingOf(directory) {
  try {
    return fs.readdirSync(directory, { recursive: true }).join();
  } catch {
    return '';
  }
}

/** Runs `codecite index` and kills it at the given change to its folder. Returns the number of changes that it saw. */
async function indexUntil(root, directory, options, lastChange = Infinity) {
  const flags = options.keywordsOnly ? ['--keywords-only'] : [];
  const child = startCli(['index', root, '--index-dir', directory, '--threads', '1', ...flags]);
  let seen = listingOf(directory);
  let changes = 0;
  const watch = setInterval(() => {
    const listing = listingOf(directory);
    if (listing !== seen && ++changes >= lastChange) child.kill('SIGKILL');
    seen = listing;
  }, 2);
  const [code, signal] = await once(child, 'close');
  clearInterval(watch);
  assert.ok(code === 0 || signal === 'SIGKILL', `exit code ${code}, signal ${signal}`);
  return { changes, killed: signal === 'SIGKILL' };
}

/** Kills first builds and updates at seeded moments. After each, the next start must end like a clean build. */
export async function checkKills({ kills, seed, modules, functions, options }) {
  const root = makeFolder(sampleProject(modules, functions));
  const old = makeFolder();
  await indexUntil(root, old, { ...options });
  writeFiles(root, sampleProject(modules >> 1, functions, 1));
  fs.rmSync(`${root}/pkg2`, { recursive: true });

  const starts = [];
  for (const updates of [false, true]) {
    const prepare = () => {
      const directory = makeFolder();
      if (updates) fs.cpSync(old, directory, { recursive: true });
      return directory;
    };
    const indexDirectory = prepare();
    const { changes } = await indexUntil(root, indexDirectory, options);
    starts.push({ prepare, changes, expected: await usingIndex(root, { ...options, indexDirectory }, contentOf) });
  }

  let made = 0;
  for (const share of fc.sample(fc.noBias(fc.integer({ min: 1, max: 99 })), { seed, numRuns: kills * 10 })) {
    const { prepare, changes, expected } = starts[made % 2];
    const indexDirectory = prepare();
    if (!(await indexUntil(root, indexDirectory, options, (changes * share) / 100)).killed) continue;
    await usingIndex(root, { ...options, indexDirectory }, async (index) => {
      // After an update, the vectors of the old chunks are kept too, so only keywords score as in a first build.
      assert.deepEqual(
        await contentOf(index),
        options.keywordsOnly ? starts[0].expected : expected,
        `killed at ${share}%`,
      );
      assert.deepEqual((await index.status()).notices, []);
    });
    if (++made === kills) break;
  }
  assert.equal(made, kills);
}
