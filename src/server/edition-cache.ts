import { LRUCache } from 'lru-cache';
import type { Embedder } from '../embedding/embedder';
import type { Index } from '../engine/index';
import { editionIndex } from '../engine/team/edition-index';
import type { Vocabulary } from '../retrieval/query/vocabulary';
import { readEdition, readTermCounts } from '../store/team/editions';
import type { Edition } from '../store/team/register';
import type { TeamStore } from '../store/team/team-store';
import type { TermCounts } from '../store/team/term-counts';
import { Gate } from './limits';
import { log } from './log';

/** How `limits.memoryMb` is divided. */
export const MEMORY_SHARES = { lance: 0.25, termCounts: 0.25, editions: 0.5 };
/** An estimate for an open edition, with its code graph and its remembered rankings and postings. */
const EDITION_BYTES = 8 << 20;
const CHUNK_BYTES = 1500;
const CACHED_QUERY_VECTORS = 500;
const EMBEDDER_COOLDOWN_MS = 30_000;
const READS_AT_ONCE = 8;

/**
 * Caches the editions and term counts that were read from the store, within a memory limit. The least recently used are
 * evicted.
 */
export class EditionCache {
  private readonly editions: LRUCache<string, Promise<Index>>;
  private readonly counts: LRUCache<string, TermCounts>;
  private readonly pendingCounts = new Map<string, Promise<TermCounts>>();
  private readonly queryVectors = new LRUCache<string, Promise<Float32Array>>({ max: CACHED_QUERY_VECTORS });
  private readonly reads = new Gate(READS_AT_ONCE, Infinity);
  private embedderRetryAt = 0;

  constructor(
    private readonly store: TeamStore,
    bytes: number,
    readonly vocabulary: () => Promise<Vocabulary>,
    private readonly embedder?: Embedder,
  ) {
    this.editions = new LRUCache({ maxSize: Math.ceil(bytes * MEMORY_SHARES.editions) });
    this.counts = new LRUCache({
      maxSize: Math.ceil(bytes * MEMORY_SHARES.termCounts),
      sizeCalculation: ({ bytes }) => bytes.length + 1,
    });
  }

  get openEditions(): number {
    return this.editions.size;
  }

  /** False if this server has an embedder, but a search of the edition cannot use vectors just now. */
  usesVectorsOf = ({ model, chunks }: Edition) =>
    !this.embedder || chunks === 0 || (model === this.embedder.id && Date.now() >= this.embedderRetryAt);

  indexOf(edition: Edition): Promise<Index> {
    const known = this.editions.get(edition.id);
    if (known) return known;
    const { embedder, vocabulary, embed } = this;
    const parts = { embed, vocabulary, bundledModel: embedder?.input === 'digest', rootName: edition.rootName };
    const opening = readEdition(this.store, edition, embedder?.id).then((snapshot) => editionIndex(snapshot, parts));
    // An edition that is larger than the limit is cached alone, so that it is not read again for each request.
    const size = Math.min(EDITION_BYTES + edition.chunks * CHUNK_BYTES, this.editions.maxSize);
    this.editions.set(edition.id, opening, { size });
    opening.catch(() => this.editions.delete(edition.id));
    return opening;
  }

  async termCountsOf({ id }: Edition): Promise<TermCounts> {
    const known = this.counts.get(id) ?? this.pendingCounts.get(id);
    if (known) return known;
    const pending = this.reads.run(() => readTermCounts(this.store, id));
    this.pendingCounts.set(id, pending);
    const counts = await pending.finally(() => this.pendingCounts.delete(id));
    this.counts.set(id, counts);
    return counts;
  }

  /** Frees the editions that have been replaced. */
  keepOnly(ids: Set<string>): void {
    for (const cache of [this.editions, this.counts])
      for (const id of [...cache.keys()]) if (!ids.has(id)) cache.delete(id);
  }

  /** Embeds a query. The vector is cached, so all the repositories of a search share one call. */
  private readonly embed = async (text: string): Promise<Float32Array | undefined> => {
    if (!this.embedder || Date.now() < this.embedderRetryAt) return undefined;
    const vector = this.queryVectors.get(text) ?? this.embedder.embedQuery(text);
    this.queryVectors.set(text, vector);
    return vector.catch(() => {
      this.queryVectors.delete(text);
      this.embedderRetryAt = Date.now() + EMBEDDER_COOLDOWN_MS;
      log('embedder-failed');
      return undefined;
    });
  };
}
