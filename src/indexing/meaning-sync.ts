import type { Embedder } from '../embedding/embedder';
import { withLock } from '../store/lock';
import { publishedVectors } from '../store/shared-vectors';
import type { Store } from '../store/store';
import type { VectorTable } from '../store/vector-table';
import { StoreFault } from '../store/versioned-table';
import { messageOf } from '../text/errors';
import { chunksToEmbed, runMeaningPass } from './meaning-pass';
import { newPeak, vectorsToDrop } from './spare-vectors';
import type { Snapshots } from './snapshots';
import type { StatusBoard } from './status';

export interface Meaning {
  embedder: Embedder;
  table: VectorTable;
  sharedVectors?: string;
  embedAtMost?: number;
}

export interface MeaningRun {
  signal: AbortSignal;
  outdated: () => boolean;
  changedFiles: number;
}

/** After the first pass, fewer chunks than this are the user's own edits, which no team store has. */
const FEWEST_TO_LOOK_UP = 50;

/** Keeps the vectors in step with the chunk table. Any process may do so, one at a time. */
export class MeaningSync {
  private lookedUp: 'not yet' | 'done' | 'failed' = 'not yet';
  private dimensions?: number;

  constructor(
    private readonly store: Store,
    private readonly meaning: Meaning,
    private readonly board: StatusBoard,
    private readonly snapshots: Snapshots,
  ) {}

  /** A server can put another model behind the same name. A vector of another length is how that shows. */
  accepts({ length }: Float32Array): boolean {
    this.dimensions = length;
    return length === this.snapshots.latest?.meaning?.vectors.dimensions;
  }

  async run(run: MeaningRun): Promise<void> {
    const { missing, vectors } = await this.plan();
    const { embedAtMost, embedder } = this.meaning;
    if (missing.length > (embedAtMost ?? Infinity)) return;
    if (embedder.input === 'text' && vectors.count > 0) this.dimensions ??= (await embedder.embedQuery('size')).length;
    // A command that is in a hurry leaves the work to whoever is doing it.
    const busy = new AbortController();
    const onWait = async () => {
      if (embedAtMost !== undefined) return busy.abort();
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

  private async plan() {
    const { catalog } = await this.snapshots.take();
    const vectors = await this.meaning.table.view();
    const stored = await vectors.keys();
    return { catalog, vectors, stored, missing: chunksToEmbed(catalog, stored) };
  }

  private async write({ signal, outdated, changedFiles }: MeaningRun): Promise<void> {
    const { table, embedder } = this.meaning;
    const { dimensions } = await table.view();
    if (dimensions && this.dimensions && dimensions !== this.dimensions) {
      await table.discard();
      this.board.notify('The embedding model has changed. Keywords work while the meaning pass runs again.');
    }
    await this.takeShared(signal);
    const { catalog, missing } = await this.plan();
    if (missing.length > 0) {
      const onProgress = (done: number) => this.board.progress('meaning', done, missing.length);
      onProgress(0);
      await runMeaningPass(missing, { table, catalog, embedder, signal, outdated, onProgress });
    }
    if (!outdated()) await this.tidy(changedFiles);
  }

  private async takeShared(signal: AbortSignal): Promise<void> {
    const { sharedVectors, embedder, table } = this.meaning;
    if (!sharedVectors || this.lookedUp === 'failed') return;
    const keys = (await this.plan()).missing.map(({ key }) => key);
    if (keys.length < (this.lookedUp === 'done' ? FEWEST_TO_LOOK_UP : 1)) return;
    this.lookedUp = 'done';
    let taken = 0;
    try {
      this.board.progress('meaning', 0, keys.length);
      for await (const rows of publishedVectors(sharedVectors, embedder.id, keys)) {
        await table.add(rows);
        this.board.progress('meaning', (taken += rows.length), keys.length);
        if (signal.aborted) return;
      }
    } catch (error) {
      if (error instanceof StoreFault) throw error;
      this.lookedUp = 'failed';
      this.board.notify(
        `The shared vectors at ${sharedVectors} were not used (${messageOf(error)}), so this machine embeds for itself. Check the address and the credentials, or run "codecite publish" again.`,
      );
    }
  }

  private async tidy(changedFiles: number): Promise<void> {
    const { store, meaning } = this;
    const { catalog, stored } = await this.plan();
    const peak = newPeak(store.manifest.peak, catalog.chunks.length);
    if (peak !== store.manifest.peak) await store.amend({ peak });
    const live = new Set(catalog.chunks.map(({ key }) => key));
    const spare = vectorsToDrop(stored, live, peak?.chunks ?? 0, changedFiles);
    if (spare.length > 0) await meaning.table.remove(spare);
    await meaning.table.tidy({ passRunning: false });
    await store.dropOtherVectors(meaning.table);
  }
}
