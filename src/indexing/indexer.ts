import { withLock } from '../store/lock';
import type { Store } from '../store/store';
import type { StoreFault } from '../store/fault';
import { messageOf } from '../text/errors';
import type { Workspace } from '../workspace/workspace';
import { KeywordSync } from './keyword-sync';
import { MeaningSync, type Meaning } from './meaning-sync';
import type { Parsers } from './parsers';
import { RecurringJob } from './recurring-job';
import { withRepair } from './repair';
import type { ScanSync } from './scan-sync';
import { Snapshots } from './snapshots';
import type { StatusBoard } from './status';
import { tidyIfDue, QUIET_MS } from './upkeep';

export interface IndexerParts {
  store: Store;
  workspace: Workspace;
  parsers: Parsers;
  board: StatusBoard;
  /** Absent for a keywords-only index. */
  meaning?: Meaning;
  /** Absent while OCR is off. */
  scans?: ScanSync;
  /** Whether a command is waiting for an answer. If it is, only urgent upkeep is done. */
  isQueryWaiting: boolean;
  openFiles?: string[];
}

/** Decides when the passes run: keywords on request, meaning and OCR after them, each again after a fault. */
export class Indexer {
  readonly keywords: KeywordSync;
  readonly meaning?: MeaningSync;
  readonly snapshots: Snapshots;
  private readonly closing = new AbortController();
  /** Aborted for as long as indexing is paused. */
  private working = new AbortController();
  private readonly keywordJob: RecurringJob;
  private readonly meaningJob: RecurringJob;
  private readonly scanJob: RecurringJob;
  private readonly upkeepJob: RecurringJob;
  private quiet = false;
  private quietTimer?: NodeJS.Timeout;
  private updates = 0;

  constructor(private readonly parts: IndexerParts) {
    const { store, workspace, parsers, board, meaning } = parts;
    this.keywords = new KeywordSync(store, workspace, parsers, board, parts.openFiles);
    this.snapshots = new Snapshots(store.chunks, meaning?.table, board);
    this.meaning = meaning && new MeaningSync(store, meaning, board, this.snapshots);
    const job = (work: () => Promise<void>, fault: string) =>
      new RecurringJob(work, this.closing.signal, (error) =>
        board.setFault(fault, error === undefined ? undefined : `${fault} ${messageOf(error)}`),
      );
    this.keywordJob = job(() => this.runKeywords(), 'The index could not be updated and will be tried again.');
    this.meaningJob = job(() => this.runMeaning(), 'The meaning pass stopped and will be tried again; keywords work.');
    this.scanJob = job(() => this.runScans(), 'OCR stopped and will be tried again.');
    this.upkeepJob = job(() => this.runUpkeep(), 'The index could not be compacted and will be tried again.');
  }

  update(paths?: string[]): Promise<void> {
    this.updates++;
    this.keywords.request(paths);
    return this.keywordJob.run();
  }

  async finished(): Promise<void> {
    await this.keywordJob.idle();
    if (this.parts.scans) await this.scanJob.run().then(() => this.keywordJob.idle());
    this.quiet = !this.parts.isQueryWaiting;
    // The index works without upkeep, and the status reports a failure.
    const upkeep = this.upkeepJob.run().catch(() => undefined);
    // If files change during a meaning pass, it ends early and leaves the rest to the next one.
    let planned;
    do {
      planned = this.keywords.lastChange;
      await this.meaningJob.run();
    } while (planned !== this.keywords.lastChange);
    await upkeep;
  }

  /** Asks for another meaning pass, without waiting for it. */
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
    try {
      await store.confirm();
      for (const table of [store.chunks, ...(meaning ? [meaning.table] : [])]) {
        await withLock(store.directory, table.lock, { signal: this.closing.signal }, () => table.discard());
      }
    } finally {
      this.setPaused(false);
    }
    await this.update();
  }

  /** Runs a query. If that finds a table damaged, the table is rebuilt and the query runs again. */
  read<Result>(query: () => Promise<Result>): Promise<Result> {
    return this.repairing(query, (fault) => (fault.table.lock === 'keywords' ? this.update() : this.wakeMeaning()));
  }

  async close(): Promise<void> {
    this.closing.abort(new Error('The index is closed.'));
    this.working.abort();
    clearTimeout(this.quietTimer);
    await this.parts.scans?.close();
    await Promise.all([this.keywordJob, this.meaningJob, this.scanJob, this.upkeepJob].map((job) => job.idle()));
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
    void this.scanJob.run();
    this.wakeUpkeep(false);
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => this.wakeUpkeep(true), QUIET_MS).unref();
  }

  private wakeUpkeep(quiet: boolean): void {
    this.quiet = quiet;
    void this.upkeepJob.run();
  }

  private async runUpkeep(): Promise<void> {
    const { quiet, updates } = this;
    const { signal } = this.working;
    if (signal.aborted) return;
    try {
      await this.read(async () => {
        await tidyIfDue(this.parts.store, { quiet, signal, filesWaiting: () => this.updates !== updates });
        // This loads the new version now, so that the next query does not have to.
        await this.snapshots.take();
      });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  private async runMeaning(): Promise<void> {
    const { meaning, keywords, meaningJob } = this;
    const { signal } = this.working;
    if (!meaning || signal.aborted) return;
    const planned = keywords.lastChange;
    const outdated = () => meaningJob.requested && keywords.lastChange !== planned;
    await this.read(() => meaning.run({ signal, outdated, changedFiles: planned.files }));
  }

  private async runScans(): Promise<void> {
    const { scans, store } = this.parts;
    const { signal } = this.working;
    if (!scans || signal.aborted) return;
    await this.keywordJob.idle();
    try {
      const catalog = await this.read(() => store.chunks.view());
      await scans.run(catalog, { signal, onScanned: (path) => void this.update([path]) });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  private repairing<Result>(work: () => Promise<Result>, refill: (fault: StoreFault) => Promise<void> | void) {
    const { store, board } = this.parts;
    const onDiscard = (fault: StoreFault) => {
      const part = fault.table.lock === 'keywords' ? 'keyword' : 'vector';
      board.notify(`The ${part} index was damaged and is being built again. Your files and chats are untouched.`);
      return refill(fault);
    };
    return withRepair(work, { directory: store.directory, signal: this.closing.signal, onDiscard });
  }
}
