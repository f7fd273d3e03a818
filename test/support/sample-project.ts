import fs from 'node:fs';
import path from 'node:path';
import { DIST, indexOf, makeFolder } from './workspace';

const VERBS = ['load', 'parse', 'send', 'merge', 'verify', 'encode', 'retry', 'close', 'render', 'count', 'sort'];
const NOUNS = [
  'invoice',
  'socket',
  'header',
  'cookie',
  'ledger',
  'token',
  'parcel',
  'route',
  'image',
  'queue',
  'tax',
  'map',
  'user',
];

export const QUERIES = ['retry the socket', 'verify invoice ledger', 'parse_header', 'how is a cookie sent?'];

/** A Python module of functions that are each long enough to be a chunk. Every `edition` has other text. */
export function sampleModule(number, functions = 2, edition = 0) {
  return Array.from({ length: functions }, (_, at) => {
    const seed = number * functions + at + edition * 7;
    const [verb, noun] = [VERBS[seed % VERBS.length], NOUNS[seed % NOUNS.length]];
    const steps = Array.from({ length: 12 + (seed % 5) }, (_, step) => {
      const callee = `${VERBS[(seed * step) % VERBS.length]}_${NOUNS[(seed + step * step) % NOUNS.length]}`;
      return `    ${noun} = ${callee}(${noun}, limit=${seed + step}, strict=True)\n`;
    });
    return `def ${verb}_${noun}_${number}_${at}(${noun}):\n    """${verb} the ${noun}, edition${edition}."""\n${steps.join('')}    return ${noun}\n`;
  }).join('\n\n');
}

export function sampleProject(modules, functions = 2, edition = 0) {
  const entries = Array.from({ length: modules }, (_, at) => [
    `pkg${at % 3}/mod${at}.py`,
    sampleModule(at, functions, edition),
  ]);
  return Object.fromEntries(entries);
}

export async function pathsFound(index, query) {
  const { results } = await index.search(query, { mode: 'keywords', limit: 50 });
  return [...new Set(results.map((result) => result.path))].sort();
}

/** What a user can see of an index: its files, its counts, and its results with their scores. */
export async function contentOf(index, queries = QUERIES) {
  const { chunks, embedded, skipped } = await index.details();
  const results = [];
  for (const query of queries) {
    for (const { path, startLine, endLine, text, score } of (await index.search(query, { limit: 20 })).results) {
      results.push({ query, path, startLine, endLine, text, score: score.toFixed(4) });
    }
  }
  return { files: await index.files(), chunks, embedded, skipped, results };
}

/** Opens an index with both passes done, and closes it after `work`. */
export async function usingIndex(files, options, work) {
  const index = await indexOf(files, options);
  try {
    return await work(index);
  } finally {
    await index.close();
  }
}

export const freshContentOf = (root, options = {}, queries = QUERIES) =>
  usingIndex(root, { ...options, indexDirectory: makeFolder() }, (index) => contentOf(index, queries));

/** The files below a folder whose relative path, with `/`, matches. */
export function filesIn(folder, pattern = /./) {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name.replaceAll(path.sep, '/')))
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile())
    .sort();
}

/** The built assets, with the script `name` preceded by `prelude`. */
export function assetsWith(name, prelude) {
  const script = `${prelude}\nrequire(${JSON.stringify(path.join(DIST, name))});`;
  const assets = makeFolder({ [name]: script });
  for (const entry of fs.readdirSync(DIST)) {
    if (entry !== name) fs.symlinkSync(path.join(DIST, entry), path.join(assets, entry));
  }
  return assets;
}
