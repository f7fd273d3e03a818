import type { Embedder } from '../embedding/embedder';
import type { Catalog } from '../store/catalog';
import { publishedVectors, refusalOf } from '../store/shared-vectors';
import type { VectorTable } from '../store/vector-table';
import { withoutCredentials } from '../text/credentials';
import { isSameModel } from './same-model';
import type { StatusBoard } from './status';

/** After the first pass, fewer chunks than this are the user's own edits, which no team store has. */
const MIN_KEYS_TO_LOOK_UP = 50;

/** Copies published vectors into the local table. A store that fails gets one notice and is not asked again. */
export class TeamVectors {
  private lookedUp: 'not yet' | 'done' | 'failed' = 'not yet';

  constructor(
    private readonly uri: string,
    private readonly embedder: Embedder,
    private readonly table: VectorTable,
    private readonly board: StatusBoard,
  ) {}

  async take(keys: number[], catalog: Catalog, signal: AbortSignal): Promise<void> {
    const { uri, embedder, table, board } = this;
    if (this.lookedUp === 'failed' || keys.length < (this.lookedUp === 'done' ? MIN_KEYS_TO_LOOK_UP : 1)) return;
    this.lookedUp = 'done';
    board.progress('meaning', 0, keys.length);
    const batches = publishedVectors(uri, embedder.id, keys, signal);
    for (let taken = 0; ;) {
      const batch = await batches.next().catch((error: unknown) => {
        signal.throwIfAborted();
        this.giveUp(refusalOf(error));
      });
      if (!batch || batch.done) return;
      const rows = batch.value;
      const needsModelCheck = taken === 0 && rows.length > 0 && !embedder.fixed;
      const same = !needsModelCheck || (await isSameModel(embedder, rows, catalog, signal));
      if (same === undefined) return;
      if (!same) return this.giveUp('they were made with another model of the same name');
      await table.add(rows);
      board.progress('meaning', (taken += rows.length), keys.length);
    }
  }

  private giveUp(reason: string): void {
    this.lookedUp = 'failed';
    const fault = withoutCredentials(`at ${this.uri} were not used (${reason})`, this.uri);
    this.board.notify(
      `The shared vectors ${fault}, so this machine embeds for itself. Check the address and the credentials, or run "codecite publish" again.`,
    );
  }
}
