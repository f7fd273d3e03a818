import { withLock } from '../store/lock';
import type { Store } from '../store/store';
import type { StoreFault } from '../store/versioned-table';
import { messageOf } from '../text/errors';
import type { Workspace } from '../workspace/workspace';
import { KeywordSync } from './keyword-sync';
import { MeaningSync, type Meaning } from './meaning-sync';
import type { Parsers } from './parsers';
import { RecurringJob } from './recurring-job';
import { withRepair } from './repair';
import { Snapshots } from './snapshots';
import type { StatusBoard } from './status';

export interface IndexerParts {
  store: Store;
  workspace: Workspace;
  parsers: Parsers;
  board: StatusBoard;
  /** Absent for a keywords-only index. */
  meaning?: Meaning;
}

/** Decides when the two passes run: keywords on request, meaning after them, both again after a fault. */
export class Indexer {
  readonly keywords: KeywordSync;
  readonly meaning?: MeaningSync;
  readonly snapshots: Snapshots;
  private readonly closing = new AbortController();
  /** Aborted for as long as indexing is paused. */
  private working = new AbortController();
  private readonly keywordJob: RecurringJob;
  private readonly meaningJob: RecurringJob;

  constructor(private readonly parts: IndexerParts) {
    const { store, workspace, parsers, board, meaning } = parts;
    this.keywords = new KeywordSync(store, workspace, parsers, board);
    this.snapshots = new Snapshots(store.chunks, meaning?.table, board);
    this.meaning = meaning && new MeaningSync(store, meaning, board, this.snapshots);
    this.keywordJob = new RecurringJob(
      () => this.runKeywords(),
      this.closing.signal,
      (error) => board.notify(`The index could not be updated and will be tried again. ${messageOf(error)}`),
    );
    this.meaningJob = new RecurringJob(
      () => this.runMeaning(),
      this.closing.signal,
      (error) => board.notify(`The meaning pass stopped and will be tried again; keywords work. ${messageOf(error)}`),
    );
  }

  update(paths?: string[]): Promise<void> {
    this.keywords.request(paths);
    return this.keywordJob.run();
  }

  async finished(): Promise<void> {
    await this.keywordJob.idle();
    // A pass that files changed under ends early and leaves the rest to the next one.
    let planned;
    do {
      planned = this.keywords.lastChange;
      await this.meaningJob.run();
    } while (planned !== this.keywords.lastChange);
  }

  /** Has the meaning pass look again, without waiting for it. */
  wakeMeaning(): void {
    void this.meaningJob.run();
  }

  setPaused(paused: boolean): void {
    this.parts.board.setPaused(paused);
    if (paused) return this.working.abort();
    if (!this.working.signal.aborted) return;
    this.working = new AbortController();
    void this.update();
  }

  async rebuild(): Promise<void> {
    const { store, meaning } = this.parts;
    this.working.abort();
    for (const table of [store.chunks, ...(meaning ? [meaning.table] : [])]) {
      await withLock(store.directory, table.lock, { signal: this.closing.signal }, () => table.discard());
    }
    this.setPaused(false);
    await this.update();
  }

  /** Runs a query. If that finds a table damaged, the table is rebuilt and the query runs again. */
  read<Result>(query: () => Promise<Result>): Promise<Result> {
    return this.repairing(query, (fault) => (fault.table.lock === 'keywords' ? this.update() : this.wakeMeaning()));
  }

  async close(): Promise<void> {
    this.closing.abort(new Error('The index is closed.'));
    this.working.abort();
    await Promise.all([this.keywordJob.idle(), this.meaningJob.idle()]);
  }

  private async runKeywords(): Promise<void> {
    const { signal } = this.working;
    if (signal.aborted) return;
    try {
      await this.repairing(
        () => this.keywords.run(signal).then(() => this.snapshots.take()),
        () => this.keywords.request(),
      );
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    this.wakeMeaning();
  }

  private async runMeaning(): Promise<void> {
    const { meaning, keywords, meaningJob } = this;
    const { signal } = this.working;
    if (!meaning || signal.aborted) return;
    const planned = keywords.lastChange;
    const outdated = () => meaningJob.requested && keywords.lastChange !== planned;
    await this.read(() => meaning.run({ signal, outdated, changedFiles: planned.files }));
  }

  private repairing<Result>(work: () => Promise<Result>, refill: (fault: StoreFault) => Promise<void> | void) {
    const { store, board } = this.parts;
    const onDiscard = (fault: StoreFault) => {
      const part = fault.table.lock === 'keywords' ? 'keyword index was' : 'vectors were';
      board.notify(`The ${part} damaged and had to be built again. Your files and chats are untouched.`);
      return refill(fault);
    };
    return withRepair(work, { directory: store.directory, signal: this.closing.signal, onDiscard });
  }
}
