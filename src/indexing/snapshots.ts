import type { ChunkTable } from '../store/chunk-table';
import type { Snapshot } from '../store/store';
import type { VectorTable } from '../store/vector-table';
import type { StatusBoard } from './status';

/** Follows the newest versions of both tables, whoever wrote them, and keeps the status counts true. */
export class Snapshots {
  latest?: Snapshot;
  private views: unknown[] = [];

  constructor(
    private readonly chunks: ChunkTable,
    private readonly vectors: VectorTable | undefined,
    private readonly board: StatusBoard,
  ) {}

  async take(): Promise<Snapshot> {
    const [catalog, vectors] = await Promise.all([this.chunks.view(), this.vectors?.view()]);
    if (this.latest && this.views[0] === catalog && this.views[1] === vectors) return this.latest;
    const keys = await vectors?.keys();
    const embedded = keys ? catalog.keys.reduce((count, key) => count + Number(keys.has(key)), 0) : 0;
    this.board.count(catalog, embedded);
    this.views = [catalog, vectors];
    const meaning = vectors && embedded > 0 ? { vectors, share: embedded / catalog.chunks.length } : undefined;
    return (this.latest = { catalog, meaning });
  }
}
