import { LRUCache } from 'lru-cache';
import type { Claims } from '../claims/claim';
import { ProjectJudge } from '../claims/project-judge';
import type { Reranker } from '../embedding/local';
import { Indexer, type IndexerParts } from '../indexing/indexer';
import type { Parsers } from '../indexing/parsers';
import type { CallQueries } from '../retrieval/calls';
import { commentsIn } from '../retrieval/comments';
import { Retriever, type RetrieverParts } from '../retrieval/retriever';
import { bytesOnDisk } from '../store/directory';
import { publishVectors, refusalOf } from '../store/shared-vectors';
import type { Snapshot } from '../store/store';
import { withoutCredentials } from '../text/credentials';
import { messageOf } from '../text/errors';
import type { LineRange, Passage } from '../text/passage';
import type { IndexDetails, IndexStatus, LiveIndex, NameOnLine, SearchOptions, TraceOptions } from './index';
import { graphNotices, languagesOf, passageIn, progressNotices } from './summaries';

interface Parts extends IndexerParts {
  /** The name of the workspace's folder. */
  rootName: string;
  reader: Parsers;
  vocabulary: RetrieverParts['vocabulary'];
  reranker?: Reranker;
}

const CACHED_QUERY_VECTORS = 500;
/** Reading all terms into memory costs as much as many searches, so a command that asks once or twice does without. */
const KEEP_TERMS_FROM_SEARCH = 4;
/** After the embedder fails, searches use keywords for this long instead of waiting for it each time. */
const EMBEDDER_COOLDOWN_MS = 30_000;

/** Joins indexing and retrieval into a `LiveIndex`. */
export class LocalIndex implements LiveIndex {
  private readonly indexer: Indexer;
  private readonly retriever: Retriever;
  private readonly queryVectors = new LRUCache<string, Float32Array>({ max: CACHED_QUERY_VECTORS });
  private embedderFault?: { notice: string; until: number };
  private searches = 0;

  constructor(private readonly parts: Parts) {
    this.indexer = new Indexer(parts);
    const bundledModel = parts.meaning?.embedder.input === 'digest';
    this.retriever = new Retriever({ ...parts, embed: (text) => this.embed(text), bundledModel });
  }

  search = (query: string, options: SearchOptions = {}, signal?: AbortSignal) =>
    this.reply((snapshot) => this.retriever.search(query, options, snapshot), signal);

  context = (query: string, budget: number, signal?: AbortSignal) =>
    this.reply((snapshot) => this.retriever.context(query, budget, snapshot), signal);

  similar = (passage: Passage, limit: number, signal?: AbortSignal) =>
    this.reply((snapshot) => this.retriever.similar(passage, limit, snapshot), signal);

  definitions = (name: string, signal?: AbortSignal) =>
    this.query(({ catalog }) => this.retriever.definitions(name, catalog), signal);

  definitionsIn = (path: string) => this.query(({ catalog }) => this.retriever.definitionsIn(path, catalog));

  completions = (typed: string, limit: number, signal?: AbortSignal) =>
    this.query(({ catalog }) => this.retriever.completions(typed, limit, catalog), signal);

  references = (name: string, signal?: AbortSignal) =>
    this.query(({ catalog }) => this.retriever.references(name, catalog), signal);

  meaning = (place: NameOnLine, signal?: AbortSignal) =>
    this.query(({ catalog }) => this.retriever.meaning(place, catalog), signal);

  callers = (symbol: string, signal?: AbortSignal) => this.fromGraph((calls) => calls.callers(symbol), signal);

  callees = (symbol: string, signal?: AbortSignal) => this.fromGraph((calls) => calls.callees(symbol), signal);

  trace = (symbol: string, options: TraceOptions = {}, signal?: AbortSignal) =>
    this.fromGraph((calls) => calls.trace(symbol, options), signal);

  comments = (path: string) => this.query(({ catalog }) => commentsIn(path, catalog));

  judge = (claims: Claims, signal?: AbortSignal) =>
    this.query(async ({ catalog }) => {
      const allowed = async (paths: string[]) => new Set(await this.parts.workspace.allowed([...new Set(paths)]));
      return new ProjectJudge(await this.retriever.graphOf(catalog), allowed).judge(claims, signal);
    }, signal);

  outline = (limit: number) => this.query(({ catalog }) => this.retriever.outline(limit, catalog));

  map = (part = '', signal?: AbortSignal) =>
    this.query(async (snapshot) => {
      const map = await this.retriever.map(part, snapshot.catalog);
      return { ...map, notices: [...map.notices, ...progressNotices(this.parts.board.status, snapshot, false)] };
    }, signal);

  files = () => this.query(({ catalog }) => catalog.files.flatMap(({ path, skipped }) => (skipped ? [] : path)));

  allowed = (paths: string[]) =>
    this.query(({ catalog: { byPath } }) =>
      this.parts.workspace.allowed(paths.filter((path) => byPath.has(path) && !byPath.get(path)?.skipped)),
    );

  read = async (path: string, range?: LineRange): Promise<Passage | undefined> => {
    if ((await this.allowed([path])).length === 0) return undefined;
    const reading = await this.parts.reader.run(path);
    return reading.outcome === 'read' ? passageIn(path, reading.document, range) : undefined;
  };

  update = (paths?: string[]) => this.indexer.update(paths);
  finished = () => this.indexer.finished();
  rebuild = () => this.indexer.rebuild();
  setPaused = (paused: boolean) => Promise.resolve(this.indexer.setPaused(paused));
  onStatus = (listener: (status: IndexStatus) => void) => this.parts.board.subscribe(listener);
  status = () => this.query(() => this.parts.board.status);

  details = () =>
    this.query(async ({ catalog }): Promise<IndexDetails> => {
      const { directory } = this.parts.store;
      const unread = catalog.files.flatMap(({ path, skipped }) => (skipped ? { path, reason: skipped } : []));
      const skipped = [...(await this.indexer.keywords.skippedFiles()), ...unread].sort((a, b) =>
        a.path < b.path ? -1 : 1,
      );
      const size = await bytesOnDisk(directory);
      return { ...this.parts.board.status, skipped, languages: languagesOf(catalog), directory, bytesOnDisk: size };
    });

  publish = (uri: string) =>
    this.query(({ catalog, meaning }) => {
      const { embedder } = this.parts.meaning ?? {};
      if (!embedder || !meaning) throw new Error('There are no vectors to publish. Index the folder with embeddings.');
      const keys = [...new Set(catalog.keys)];
      return publishVectors(uri, embedder.id, meaning.vectors, keys).catch((error: unknown) => {
        const fault = withoutCredentials(`${uri} failed: ${refusalOf(error)}`, uri);
        throw new Error(`Publishing to ${fault}\nCheck the address and the credentials.`);
      });
    });

  async close(): Promise<void> {
    const { parsers, reader, meaning, reranker } = this.parts;
    // Together, so that a pass does not wait for a slow parser or model before it ends.
    await Promise.all([
      this.indexer.close(),
      parsers.close(),
      reader.close(),
      meaning?.embedder.close(),
      reranker?.close(),
    ]);
  }

  private query<Result>(ask: (snapshot: Snapshot) => Result | Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return this.indexer.read(async () => {
      const snapshot = await this.indexer.snapshots.take();
      signal?.throwIfAborted();
      return ask(snapshot);
    });
  }

  private reply<Reply extends { notices: string[] }>(
    ask: (snapshot: Snapshot) => Promise<Reply>,
    signal?: AbortSignal,
  ) {
    return this.query(async (snapshot) => {
      const reply = await ask(snapshot);
      if (++this.searches >= KEEP_TERMS_FROM_SEARCH) snapshot.catalog.keepTerms();
      const embeds = this.indexer.meaning?.onlyRefusedLeft === false;
      const progress = progressNotices(this.parts.board.status, snapshot, embeds);
      return {
        ...reply,
        notices: [...reply.notices, ...progress, ...(this.embedderFault ? [this.embedderFault.notice] : [])],
      };
    }, signal);
  }

  private fromGraph<Reply extends { notices: string[] }>(
    ask: (calls: CallQueries) => Promise<Reply>,
    signal?: AbortSignal,
  ) {
    return this.query(async (snapshot) => {
      const reply = await ask(await this.retriever.calls(snapshot.catalog));
      const progress = progressNotices(this.parts.board.status, snapshot, false);
      return { ...reply, notices: [...reply.notices, ...progress, ...graphNotices(snapshot.catalog)] };
    }, signal);
  }

  private async embed(text: string): Promise<Float32Array | undefined> {
    const { meaning } = this.parts;
    if (!meaning || Date.now() < (this.embedderFault?.until ?? 0)) return undefined;
    const key = `${this.indexer.meaning?.modelChanges} ${text}`;
    let vector = this.queryVectors.get(key);
    try {
      vector ??= await meaning.embedder.embedQuery(text);
    } catch (error) {
      const notice = `Only keywords were searched. ${messageOf(error)}`;
      this.embedderFault = { notice, until: Date.now() + EMBEDDER_COOLDOWN_MS };
      return undefined;
    }
    this.embedderFault = undefined;
    if (!this.indexer.meaning?.accepts(vector)) {
      this.queryVectors.clear();
      this.indexer.wakeMeaning();
      return undefined;
    }
    this.queryVectors.set(key, vector);
    return vector;
  }
}
