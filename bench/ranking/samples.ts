import fs from 'node:fs';
import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { openIndex } from '../../src/engine/open';
import { parseQuery } from '../../src/retrieval/query/query';
import { rank } from '../../src/retrieval/ranking/rank';
import { SIGNALS } from '../../src/retrieval/ranking/weights';
import { openStore } from '../../src/store/store';

const assets = path.resolve(import.meta.dirname, '../../dist');

/** Of another project's questions, every so-manyth is asked, to see how a project fits what it cannot answer. */
const STRANGER_STEP = 2;

export function readSets(folder) {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.json'));
  return names.map((name) => JSON.parse(fs.readFileSync(path.join(folder, name), 'utf8')));
}

async function openCorpus(corpora, name) {
  const [root, indexDirectory] = [fs.realpathSync(path.join(corpora, name)), path.join(corpora, '.index', name)];
  const index = await openIndex({ root, indexDirectory, assets });
  await index.update();
  await index.finished();
  await index.close();
  return openStore(indexDirectory, root, console.error);
}

/** Questions from sets in other languages, one from each in turn. */
function strangersTo(set, sets) {
  const others = sets.filter(({ language, family }) => language !== set.language && family !== 'issues');
  const turn = sets.indexOf(set);
  return Array.from({ length: Math.ceil(Math.min(set.queries.length, 40) / STRANGER_STEP) }, (_, at) => {
    const { queries } = others[(turn + at * 7) % others.length];
    return queries[(turn + at) % queries.length].query;
  });
}

/** Ranks every labelled query, with vectors and without, and keeps each candidate's signals. */
export async function collect(sets, corpora) {
  const embedder = chooseEmbedder({ provider: 'bundled' }, { assets, threads: 1, lowPriority: false });
  const [samples, strangers] = [[], []];
  for (const set of sets) {
    const store = await openCorpus(corpora, set.name);
    const [catalog, vectors] = [await store.chunks.view(), await store.vectorsOf(embedder.id).view()];
    const ranked = (query, withVectors) => {
      const meaning = withVectors && { vectors, vector: embedder.embedQuery(query.gist), share: 1, calibrated: true };
      return rank(query, { catalog, keywords: true, meaning: meaning || undefined }, 10);
    };
    for (const { query: text, files } of set.queries) {
      const query = parseQuery(text);
      for (const withVectors of [true, false]) {
        const { hits, fit } = await ranked(query, withVectors);
        const prose = hits.every(({ chunk }) => chunk.file.category === 'prose');
        const candidates = hits.map(({ chunk, signals, factor }) => ({
          path: chunk.file.path,
          factor,
          values: SIGNALS.map((name) => signals[name] ?? 0),
        }));
        const column = prose ? 'prose' : query.shape;
        samples.push({
          set: set.name,
          family: set.family,
          text,
          withVectors,
          column,
          shape: query.shape,
          files,
          candidates,
          fit,
        });
      }
    }
    for (const text of strangersTo(set, sets)) strangers.push((await ranked(parseQuery(text), true)).fit);
    console.error(set.name);
  }
  await embedder.close();
  return { samples, strangers };
}
