import { withLock } from '../store/lock';
import type { Store } from '../store/store';
import { isRuleFile } from '../workspace/rule-file';
import type { Skipped, Workspace } from '../workspace/workspace';
import { atOrBelow, changesOf, nearestFirst } from './changes';
import { runKeywordPass } from './keyword-pass';
import type { Parsers } from './parsers';
import type { StatusBoard } from './status';

/** Keeps the chunk table in step with the files. Any process may do so, one at a time. */
export class KeywordSync {
  /** What the last listings left out. Files skipped for their content are in the table. */
  private skipped?: Skipped[];
  /**
   * How many files the last write touched. It is a new object after each write, so its identity shows whether one has
   * happened.
   */
  lastChange = { files: Infinity };
  private pending: Set<string> | 'all' = new Set();

  constructor(
    private readonly store: Store,
    private readonly workspace: Workspace,
    private readonly parsers: Parsers,
    private readonly board: StatusBoard,
    private readonly openFiles: string[] = [],
  ) {}

  /** Marks paths, or the whole folder, for the next run. */
  request(paths?: string[]): void {
    const all = !paths || this.pending === 'all' || paths.some(isRuleFile);
    this.pending = all ? 'all' : new Set([...this.pending, ...paths]);
  }

  async skippedFiles(): Promise<Skipped[]> {
    return this.skipped ?? (await this.workspace.list()).skipped;
  }

  async run(signal: AbortSignal): Promise<void> {
    const paths = this.pending === 'all' ? undefined : [...this.pending];
    this.pending = new Set();
    try {
      await this.sync(paths, signal);
    } catch (error) {
      this.request(paths);
      throw error;
    } finally {
      this.board.end('keywords');
    }
  }

  private async sync(requested: string[] | undefined, signal: AbortSignal): Promise<void> {
    const { store, board } = this;
    const before = await store.chunks.view();
    // An index that was removed while it was open needs more than the files that changed.
    const paths = before.files.length > 0 ? requested : undefined;
    const moment = paths ? 'saved' : 'scanned';
    if (!paths) await store.chunks.verify();
    let listing = await this.workspace.list(paths);
    let unreadable: Skipped[] = [];
    const { stale, gone } = changesOf(before, listing, paths);
    // A writer that died may have left rows outside the full-text indexes.
    if (stale.length + gone.length > 0 || (!paths && (await store.chunks.needsIndex(moment)))) {
      let waited = false;
      const onWait = () => {
        waited = true;
        board.wait('keywords');
      };
      await withLock(store.directory, 'keywords', { signal, onWait }, async (signal) => {
        await store.confirm();
        if (waited) listing = await this.workspace.list(paths);
        const catalog = await store.chunks.view();
        const changes = changesOf(catalog, listing, paths);
        changes.stale = nearestFirst(changes.stale, this.openFiles);
        const onProgress = (done: number, total: number) => board.progress('keywords', done, total);
        const pass = { table: store.chunks, catalog, parsers: this.parsers, signal, onProgress };
        unreadable = await runKeywordPass(changes, pass);
        this.lastChange = { files: changes.stale.length + changes.gone.length };
        if (await store.chunks.needsIndex(moment)) await store.chunks.index();
      });
    }
    const listed = atOrBelow(paths ?? ['']);
    const elsewhere = paths ? this.skipped?.filter(({ path }) => !listed(path)) : [];
    this.skipped = elsewhere && [...elsewhere, ...listing.skipped, ...unreadable];
  }
}
