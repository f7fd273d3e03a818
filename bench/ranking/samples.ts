import fs from 'node:fs';
import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { openIndex } from '../../src/engine/open';
import { understand } from '../../src/retrieval/query/understand';
import { queryVector, vocabularyIn } from '../../src/retrieval/query/vocabulary';
import { rank } from '../../src/retrieval/ranking/rank';
import { FITTED_SIGNALS, POINTERS } from '../../src/retrieval/ranking/weights';
import { openStore } from '../../src/store/store';

const assets = path.resolve(import.meta.dirname, '../../dist');
const ABSENT = fs
  .readFileSync(path.join(import.meta.dirname, 'absent.txt'), 'utf8')
  .trim()
  .split('\n');
/** Each project is asked this many questions about something absent, and as many of other projects' questions. */
const STRANGERS = 8;

export function readSets(folders) {
  const files = folders.flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)));
  return files.filter((file) => file.endsWith('.json')).map((file) => JSON.parse(fs.readFileSync(file, 'utf8')));
}

export async function openCorpus(corpora, name) {
  const [root, indexDirectory] = [fs.realpathSync(path.join(corpora, name)), path.join(corpora, '.index', name)];
  const index = await openIndex({ root, indexDirectory, assets });
  await index.update();
  await index.finished();
  await index.close();
  return openStore(indexDirectory, root, console.error);
}

const inTurn = (texts, turn) =>
  Array.from({ length: STRANGERS }, (_, at) => texts[((turn * STRANGERS + at) * 37) % texts.length]);

/** Questions that a project should call weak. Some of other projects' questions do have an answer in it. */
function strangersTo(name, turn, sets) {
  const { language } = sets.find((set) => set.name === name && set.language) ?? {};
  const others = sets.filter((set) => set.language && set.language !== language && set.family !== 'issues');
  const borrowed = others.flatMap(({ queries }) => queries.map(({ query }) => query));
  return [
    ...inTurn(ABSENT, turn).map((text) => ({ text, kind: 'absent' })),
    ...(borrowed.length > 0 ? inTurn(borrowed, turn) : []).map((text) => ({ text, kind: 'borrowed' })),
  ];
}

function candidateOf({ chunk, signals, factor }, weights, { spans = [] }) {
  const { file, startLine, endLine } = chunk;
  return {
    path: file.path,
    factor,
    values: FITTED_SIGNALS.map((name) => signals[name] ?? 0),
    pointed: Object.keys(POINTERS).reduce((sum, name) => sum + weights[name] * (signals[name] ?? 0), 0),
    inSpan: spans.some((span) => span.path === file.path && span.startLine <= endLine && span.endLine >= startLine),
  };
}

/** Ranks every labelled query, with vectors and without, and keeps each candidate's signals. */
export async function collect(sets, corpora) {
  const embedder = chooseEmbedder({ provider: 'bundled' }, { assets, threads: 1, lowPriority: false });
  const vocabulary = await vocabularyIn(assets)();
  const [samples, strangers] = [[], []];
  for (const [turn, project] of [...new Set(sets.map(({ name }) => name))].entries()) {
    const store = await openCorpus(corpora, project);
    const [catalog, vectors] = [await store.chunks.view(), await store.vectorsOf(embedder.id).view()];
    async function ranked(text, withVectors) {
      const { query } = await understand(text, catalog, vocabulary.lexicon);
      const vector = withVectors && queryVector(query, embedder.embedQuery, vocabulary);
      const meaning = withVectors ? { vectors, vector, share: 1, calibrated: true } : undefined;
      return rank(query, { catalog, keywords: true, meaning }, 10);
    }
    for (const { family, queries } of sets.filter(({ name }) => name === project)) {
      for (const labelled of queries) {
        for (const withVectors of [true, false]) {
          const { hits, fit, situation, weights } = await ranked(labelled.query, withVectors);
          const candidates = hits.map((hit) => candidateOf(hit, weights, labelled));
          const { query: text, files } = labelled;
          samples.push({ project, family, text, files, withVectors, situation, fit, candidates });
        }
      }
    }
    for (const { text, kind } of strangersTo(project, turn, sets)) {
      strangers.push({ project, family: kind, text, fit: (await ranked(text, true)).fit });
    }
    console.error(project);
  }
  await embedder.close();
  return { samples, strangers };
}
