import fs from 'node:fs';
import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { openIndex } from '../../src/engine/open';
import { CodeGraph } from '../../src/graph/graph';
import { findingsFor, isParsedCode, usefulHits } from '../../src/retrieval/context/findings';
import { intentOf, projectNamesOf } from '../../src/retrieval/context/intent';
import { hitOf, spread } from '../../src/retrieval/context/spread';
import { parseQuery } from '../../src/retrieval/query/query';
import { rank } from '../../src/retrieval/ranking/rank';
import { openStore } from '../../src/store/store';

const assets = path.resolve(import.meta.dirname, '../../dist');
const HITS = 60;
const READ_UNITS = 150;

/** What the walk finds for each question that has key lines and is not answered by a list of callers or an overview. */
export async function collect(sets, corpora) {
  const embedder = chooseEmbedder({ provider: 'bundled' }, { assets, threads: 1, lowPriority: false });
  const samples = [];
  for (const set of sets) {
    const questions = set.queries.filter(
      ({ spans, kind }) => spans && !['callers', 'impact', 'overview'].includes(kind),
    );
    if (questions.length === 0) continue;
    const [root, indexDirectory] = [
      fs.realpathSync(path.join(corpora, set.name)),
      path.join(corpora, '.index', set.name),
    ];
    const index = await openIndex({ root, indexDirectory, assets });
    await index.update();
    await index.finished();
    await index.close();
    const store = await openStore(indexDirectory, root, console.error);
    const [catalog, vectors] = [await store.chunks.view(), await store.vectorsOf(embedder.id).view()];
    const graph = await CodeGraph.open(catalog, set.name);
    for (const { query: text, spans, kind } of questions) {
      const query = parseQuery(text);
      const meaning = { vectors, vector: embedder.embedQuery(query.gist), share: 1, calibrated: true };
      const ranking = await rank(query, { catalog, keywords: true, meaning }, HITS);
      const code = usefulHits(ranking).filter(({ chunk }) => isParsedCode(chunk));
      const { units, neighbourhood, asking } = await findingsFor(
        query,
        intentOf(query, projectNamesOf(graph)),
        ranking,
        code,
        graph,
      );
      const { down, up } = spread(neighbourhood);
      const weightOf = (unit) => down[unit.id] + up[unit.id] + hitOf(unit);
      await units.readUnits(units.all.toSorted((a, b) => weightOf(b) - weightOf(a)).slice(0, READ_UNITS));
      samples.push({ set: set.name, family: set.family, kind, text, spans, neighbourhood, asking, texts: units.texts });
    }
    console.error(set.name);
  }
  await embedder.close();
  return samples;
}
