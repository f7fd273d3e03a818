import { LRUCache } from 'lru-cache';
import type { Reranker } from '../embedding/local';
import { CodeGraph } from '../graph/graph';
import type { Catalog } from '../store/catalog';
import type { Snapshot } from '../store/store';
import type { Passage } from '../text/passage';
import type { Workspace } from '../workspace/workspace';
import { CallQueries, type AllowedPaths } from './calls';
import { assembleContext, assembleOverview, type Assembly, type Context } from './context/assemble';
import { intentOf, projectNamesOf } from './context/intent';
import { outlineOf } from './context/outline';
import { similaritiesTo } from './context/similarities';
import { meaningAt } from './meaning';
import { projectMap } from './map/project-map';
import { similarCodeQuery, parseQuery, type Query } from './query/query';
import { understand } from './query/understand';
import { queryVector, type Vocabulary } from './query/vocabulary';
import { strengthOf } from './ranking/doubt';
import { rank, type Ranking } from './ranking/rank';
import { referencesOf } from './references';
import type { ContextReply, MeaningReply, NameOnLine, SearchOptions, SearchReply } from './replies';
import { reranked } from './ranking/rerank';
import { SAME_FILE_DECAY, resultOf, spreadOverFiles } from './results';
import { definitionsLike } from './completion';
import { definitionsInFile, definitionsOf } from './symbols';

export interface RetrieverParts {
  /** Undefined when the embedder cannot answer just now. */
  embed: (text: string) => Promise<Float32Array | undefined>;
  /** Whether the bundled model is in use. Only its similarities have been calibrated to detect a weak match. */
  bundledModel: boolean;
  workspace: Pick<Workspace, 'allowed'>;
  /** The name of the workspace's folder, by which its own code may import it. */
  rootName: string;
  vocabulary: () => Promise<Vocabulary>;
  reranker?: Reranker;
}

const DEFAULT_LIMIT = 10;
const TOKENS_PER_HIT = 100;
const CACHED_RANKINGS = 40;
const NOTHING_TO_FIND = 'The query has no word to look for. Type a name, a file name or a few words.';

/** Answers queries from a snapshot. Ignore rules are checked again on all that it returns. */
export class Retriever {
  private readonly rankings = new LRUCache<string, Ranking>({ max: CACHED_RANKINGS });
  private cachedFor?: Snapshot;
  private graph?: Promise<CodeGraph | undefined>;

  constructor(private readonly parts: RetrieverParts) {}

  async search(input: string, options: SearchOptions, snapshot: Snapshot): Promise<SearchReply> {
    const { limit = DEFAULT_LIMIT, mode = 'both', explain = false, quick } = options;
    const { query, notices } = await this.understand(input, snapshot);
    const ranking = await this.ranking(query, mode, limit, snapshot, quick);
    const hits = spreadOverFiles(ranking.hits, SAME_FILE_DECAY[query.shape]).slice(0, limit);
    const results = hits.map((hit) => resultOf(hit, query, ranking, explain));
    return {
      results,
      weak: ranking.weak,
      strength: strengthOf(ranking.fit),
      notices: [...notices, ...ranking.notices],
      ...(ranking.provisional && { provisional: true }),
    };
  }

  async context(input: string, budget: number, snapshot: Snapshot): Promise<ContextReply> {
    const { query, notices } = await this.understand(input, snapshot);
    const graph = await this.graphOf(snapshot.catalog);
    const intent = intentOf({ ...query, text: query.english ?? query.text }, projectNamesOf(graph));
    const assembly: Assembly = { graph, budget, allowed: (items) => this.allowed(items) };
    if (intent.overview === 'only') {
      const overview = await this.allowedIn(await assembleOverview(assembly));
      if (overview.passages.length > 0) return { ...overview, weak: false, notices: [] };
    }
    const rankOf = (asked: Query) => this.ranking(asked, 'both', Math.ceil(budget / TOKENS_PER_HIT), snapshot);
    const ranking = await rankOf(query);
    const searching = { rank: rankOf, similarities: similaritiesTo(ranking.vector, snapshot.meaning?.vectors) };
    const context = await this.allowedIn(await assembleContext(query, intent, ranking, { ...assembly, ...searching }));
    // What the graph lists in full is an answer, however few of the question's words the code has.
    const dependsOnWordMatch = !context.trail || context.trail.kind === 'flow' || context.trail.kind === 'list';
    const [weak, unsure] = [ranking.weak && dependsOnWordMatch, ranking.unsure && dependsOnWordMatch];
    const strength = dependsOnWordMatch ? strengthOf(ranking.fit) : 1;
    return { ...context, weak, strength, unsure, english: query.english, notices: [...notices, ...ranking.notices] };
  }

  async similar(passage: Passage, limit: number, snapshot: Snapshot): Promise<SearchReply> {
    const query = similarCodeQuery(passage.text);
    const ranking = await this.ranking(query, 'both', limit, snapshot);
    const others = ranking.hits.filter(
      ({ chunk }) =>
        chunk.file.path !== passage.path || chunk.endLine < passage.startLine || chunk.startLine > passage.endLine,
    );
    const results = others.slice(0, limit).map((hit) => resultOf(hit, query, ranking, false));
    return { results, weak: results.length === 0, notices: [] };
  }

  async definitions(name: string, catalog: Catalog) {
    return this.allowed(await definitionsOf(name, catalog));
  }

  async definitionsIn(path: string, catalog: Catalog) {
    return this.allowed(await definitionsInFile(path, catalog));
  }

  async completions(typed: string, limit: number, catalog: Catalog) {
    return (await this.allowed(await definitionsLike(typed, catalog))).slice(0, limit);
  }

  async references(name: string, catalog: Catalog) {
    return this.allowed(await referencesOf(name, await this.graphOf(catalog), this.allowedPaths));
  }

  async meaning(place: NameOnLine, catalog: Catalog): Promise<MeaningReply> {
    const reply = await meaningAt(place, await this.graphOf(catalog));
    return { ...reply, definitions: await this.allowed(reply.definitions) };
  }

  async outline(limit: number, catalog: Catalog) {
    return this.allowed(await outlineOf(await this.graphOf(catalog), limit));
  }

  async map(part: string, catalog: Catalog) {
    return projectMap(await this.graphOf(catalog), part, this.allowedPaths);
  }

  async calls(catalog: Catalog): Promise<CallQueries> {
    return new CallQueries(await this.graphOf(catalog), this.allowedPaths);
  }

  /** Nothing of the graph is loaded before the first question that needs it. */
  graphOf(catalog: Catalog): Promise<CodeGraph> {
    const opening = Promise.resolve(this.graph).then((earlier) =>
      CodeGraph.open(catalog, this.parts.rootName, earlier),
    );
    this.graph = opening.catch(() => undefined);
    return opening;
  }

  private readonly allowedPaths: AllowedPaths = async (paths) =>
    new Set(await this.parts.workspace.allowed([...new Set(paths)]));

  private async understand(input: string, { catalog }: Snapshot) {
    return understand(input, catalog, (await this.parts.vocabulary()).lexicon);
  }

  private async vectorOf(query: Query): Promise<Float32Array | undefined> {
    const { embed, bundledModel, vocabulary } = this.parts;
    // Another model may know the query's language, and the concept map is not in its space.
    if (!bundledModel) return embed(query.english ? parseQuery(query.written).gist : query.gist);
    return queryVector(query, embed, await vocabulary());
  }

  private async allowed<Item extends { path: string }>(items: Item[]): Promise<Item[]> {
    const paths = await this.allowedPaths(items.map(({ path }) => path));
    return items.filter(({ path }) => paths.has(path));
  }

  private async allowedIn({ passages, trail, map }: Context): Promise<Context> {
    const entries = trail && (await this.allowed(trail.entries));
    return {
      passages: await this.allowed(passages),
      map,
      ...(entries?.length && trail && { trail: { ...trail, entries } }),
    };
  }

  private async ranking(
    query: Query,
    mode: SearchOptions['mode'],
    limit: number,
    snapshot: Snapshot,
    quick = false,
  ): Promise<Ranking> {
    if (query.terms.size + query.phrases.length + query.filters.length === 0) {
      return { hits: [], weights: {}, termWeights: new Map(), weak: true, unsure: true, notices: [NOTHING_TO_FIND] };
    }
    const { catalog, meaning } = snapshot;
    if (snapshot !== this.cachedFor) this.rankings.clear();
    this.cachedFor = snapshot;
    const key = JSON.stringify([query.text, query.filters, query.shape, mode, limit]);
    let ranking = this.rankings.get(key);
    if (!ranking) {
      const vector = meaning && mode !== 'keywords' && query.text ? this.vectorOf(query) : undefined;
      const sources = {
        catalog,
        meaning: meaning && vector && { ...meaning, vector, calibrated: this.parts.bundledModel },
        keywords: mode !== 'vectors',
        quick,
      };
      ranking = await rank(query, sources, limit);
      const { reranker } = this.parts;
      if (reranker) ranking = quick ? { ...ranking, provisional: true } : await reranked(ranking, query.text, reranker);
      const isComplete = !ranking.provisional && (!vector || (await vector) !== undefined);
      if (isComplete && this.cachedFor === snapshot) this.rankings.set(key, ranking);
    }
    const files = new Set(await this.allowed([...new Set(ranking.hits.map(({ chunk }) => chunk.file))]));
    return { ...ranking, hits: ranking.hits.filter(({ chunk }) => files.has(chunk.file)) };
  }
}
