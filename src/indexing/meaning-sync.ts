import type { Embedder } from '../embedding/embedder';
import type { Catalog } from '../store/catalog';
import { KeySet } from '../store/key-set';
import { withLock } from '../store/lock';
import type { ChunkEntry } from '../store/records';
import type { Store } from '../store/store';
import type { Vectors, VectorTable } from '../store/vector-table';
import { chunksToEmbed, runMeaningPass } from './meaning-pass';
import { isSameModel, SAMPLES } from './same-model';
import { RefusedChunks } from './refused-chunks';
import { newPeak, vectorsToDrop } from './spare-vectors';
import type { Snapshots } from './snapshots';
import type { StatusBoard } from './status';
import { TeamVectors } from './team-vectors';

export interface Meaning {
  embedder: Embedder;
  table: VectorTable;
  sharedVectors?: string;
  embedAtMost?: number;
  /** A command waits for an answer, so upkeep and waiting for another writer are left out. */
  isQueryWaiting?: boolean;
}

export interface MeaningRun {
  signal: AbortSignal;
  outdated: () => boolean;
  changedFiles: number;
}

interface Plan {
  catalog: Catalog;
  vectors: Vectors;
  stored: KeySet;
  missing: ChunkEntry[];
}

/** Keeps the vectors in step with the chunk table. Any process may do so, one at a time. */
export class MeaningSync {
  /** How often the embedding model was found to have changed. A query vector from before a change is of no use. */
  modelChanges = 0;
  /** Whether the pass has done what it can, although some chunks have no vector. */
  onlyRefusedLeft = false;
  private readonly team?: TeamVectors;
  /** Whether the stored vectors may be another model's, even if none is missing. */
  private needsModelCheck: boolean;
  private readonly refused: RefusedChunks;
  private readonly plans = new WeakMap<Catalog, Plan>();

  constructor(
    private readonly store: Store,
    private readonly meaning: Meaning,
    private readonly board: StatusBoard,
    private readonly snapshots: Snapshots,
  ) {
    const { sharedVectors, embedder, table, isQueryWaiting } = meaning;
    this.team = sharedVectors ? new TeamVectors(sharedVectors, embedder, table, board) : undefined;
    this.refused = new RefusedChunks(board);
    this.needsModelCheck = !isQueryWaiting;
  }

  /** Whether a query's vector can be compared with the stored ones. */
  accepts({ length }: Float32Array): boolean {
    const fits = length === this.snapshots.latest?.meaning?.vectors.dimensions;
    this.needsModelCheck ||= !fits;
    return fits;
  }

  async run(run: MeaningRun): Promise<void> {
    const { missing } = await this.plan();
    const { embedAtMost = Infinity, isQueryWaiting } = this.meaning;
    if (missing.length > embedAtMost || (isQueryWaiting && missing.length === 0 && !this.needsModelCheck)) return;
    const busy = new AbortController();
    const onWait = async () => {
      if (isQueryWaiting) return busy.abort();
      this.board.wait('meaning');
      await this.snapshots.take();
    };
    const signal = AbortSignal.any([run.signal, busy.signal]);
    try {
      await withLock(this.store.directory, 'meaning', { signal, onWait }, (signal) => this.write({ ...run, signal }));
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      this.board.end('meaning');
    }
  }

  private async plan(): Promise<Plan> {
    const { catalog } = await this.snapshots.take();
    const vectors = await this.meaning.table.view();
    const known = this.plans.get(catalog);
    const stored = await vectors.keys();
    const plan =
      known?.vectors === vectors ? known : { catalog, vectors, stored, missing: chunksToEmbed(catalog, stored) };
    this.plans.set(catalog, plan);
    this.refused.report(plan.missing);
    const missing = plan.missing.filter((chunk) => !this.refused.has(chunk));
    this.onlyRefusedLeft = missing.length === 0 && plan.missing.length > 0;
    return { ...plan, missing };
  }

  private async write({ signal, outdated, changedFiles }: MeaningRun): Promise<void> {
    const { table, embedder, embedAtMost = Infinity } = this.meaning;
    await this.store.confirm();
    if (!embedder.fixed && (await this.modelChanged(signal))) {
      await table.discard();
      this.modelChanges++;
      this.refused.clear();
      this.board.notify('The embedding model has changed. Keywords work while the meaning pass runs again.');
    }
    if (this.team) {
      const { catalog, missing } = await this.plan();
      const keys = missing.map(({ key }) => key);
      await this.team.take(keys, catalog, signal);
    }
    const { catalog, missing } = await this.plan();
    if (missing.length > embedAtMost) return;
    if (missing.length > 0) {
      const onProgress = (done: number) => this.board.progress('meaning', done, missing.length);
      const onRefused = this.refused.add;
      onProgress(0);
      await runMeaningPass(missing, { table, catalog, embedder, signal, outdated, onProgress, onRefused });
    }
    if (!outdated()) await this.tidy(changedFiles);
  }

  private async modelChanged(signal: AbortSignal): Promise<boolean> {
    const { embedder, table } = this.meaning;
    const { catalog, vectors, stored, missing } = await this.plan();
    this.needsModelCheck &&= vectors.count > 0;
    if (vectors.count === 0 || catalog.chunks.length === 0 || (missing.length === 0 && !this.needsModelCheck))
      return false;
    const embedded = catalog.chunks.filter(({ key }) => stored.has(key)).slice(0, SAMPLES);
    const rows = await table.guard(async () => {
      for await (const batch of vectors.rows(embedded.map(({ key }) => key))) return batch;
    });
    const hasSameSize = async () => {
      const [vector] = await embedder.embedDocuments(['size'], signal);
      if (vector instanceof Error) throw vector;
      return vector?.length === vectors.dimensions;
    };
    const same = (rows && (await isSameModel(embedder, rows, catalog, signal))) ?? (await hasSameSize());
    this.needsModelCheck = false;
    return !same;
  }

  private async tidy(changedFiles: number): Promise<void> {
    const { store, meaning } = this;
    const { catalog, stored } = await this.plan();
    const peak = newPeak(store.manifest.peak, catalog.chunks.length);
    if (peak !== store.manifest.peak) await store.amend({ peak });
    const spare = vectorsToDrop(stored, new KeySet(catalog.keys), peak?.chunks ?? 0, changedFiles);
    // An empty catalog is one that is about to be built again.
    if (spare.length > 0 && catalog.chunks.length > 0) await meaning.table.remove(spare);
    await meaning.table.tidy({ passRunning: false });
    await store.dropOtherVectors(meaning.table);
    // This loads the new version now, so that the next query does not have to.
    await this.snapshots.take();
  }
}
