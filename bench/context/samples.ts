import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { CodeGraph } from '../../src/graph/graph';
import { findingsFor } from '../../src/retrieval/context/findings';
import { intentOf, projectNamesOf } from '../../src/retrieval/context/intent';
import { similaritiesTo } from '../../src/retrieval/context/similarities';
import { bestHitShareOf, spread } from '../../src/retrieval/context/spread';
import { understand } from '../../src/retrieval/query/understand';
import { queryVector, vocabularyIn } from '../../src/retrieval/query/vocabulary';
import { rank } from '../../src/retrieval/ranking/rank';
import { openCorpus } from '../ranking/samples';

const assets = path.resolve(import.meta.dirname, '../../dist');
const HITS = 60;
/** More than the product reads, since other weights would have it read other units. */
const READ_UNITS = 150;
/** These are answered by a list that the graph gives, whatever the weights. */
const UNWEIGHTED_KINDS = ['callers', 'impact', 'overview'];

/** What the walk finds for each question that has key lines. */
export async function collect(sets, corpora) {
  const embedder = chooseEmbedder({ provider: 'bundled' }, { assets, threads: 1, lowPriority: false });
  const vocabulary = await vocabularyIn(assets)();
  const samples = [];
  for (const { name: project, family, queries } of sets) {
    const questions = queries.filter(({ spans, kind }) => spans && !UNWEIGHTED_KINDS.includes(kind));
    if (questions.length === 0) continue;
    const store = await openCorpus(corpora, project);
    const [catalog, vectors] = [await store.chunks.view(), await store.vectorsOf(embedder.id).view()];
    const graph = await CodeGraph.open(catalog, project);
    for (const { query: text, spans, kind } of questions) {
      const { query } = await understand(text, catalog, vocabulary.lexicon);
      const vector = queryVector(query, embedder.embedQuery, vocabulary);
      const meaning = { vectors, vector, share: 1, calibrated: true };
      const searching = {
        rank: (asked) => rank(asked, { catalog, keywords: true, meaning }, HITS),
        similarities: similaritiesTo(await vector, vectors),
      };
      const [intent, ranking] = [intentOf(query, projectNamesOf(graph)), await searching.rank(query)];
      const { units, neighbourhood, asking } = await findingsFor(query, intent, ranking, graph, searching);
      const { down, up } = spread(neighbourhood);
      const weightOf = (unit) => down[unit.id] + up[unit.id] + bestHitShareOf(unit);
      await units.readUnits(units.all.toSorted((a, b) => weightOf(b) - weightOf(a)).slice(0, READ_UNITS));
      samples.push({ project, family, kind, text, spans, neighbourhood, asking, texts: units.texts });
    }
    console.error(project);
  }
  await embedder.close();
  return samples;
}
