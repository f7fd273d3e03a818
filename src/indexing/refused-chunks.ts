import type { ChunkEntry } from '../store/records';
import type { StatusBoard } from './status';

const LOCATIONS_LISTED = 3;

/**
 * Chunks that the embedding model always fails on. The list is not saved, since the model may accept them after an
 * update of its server.
 */
export class RefusedChunks {
  /** By the key of the vector, so that a chunk is tried again once its text changes. */
  private readonly reasons = new Map<number, string>();
  private notice?: string;

  constructor(private readonly board: StatusBoard) {}

  readonly add = ({ key }: ChunkEntry, reason: string): void => void this.reasons.set(key, reason);

  has({ key }: ChunkEntry): boolean {
    return this.reasons.has(key);
  }

  clear(): void {
    this.reasons.clear();
  }

  /** Shows one notice for as long as any of the chunks without a vector is a refused one. */
  report(missing: ChunkEntry[]): void {
    const notice = this.noticeOf(missing.filter((chunk) => this.has(chunk)));
    if (notice === this.notice) return;
    this.notice = notice;
    this.board.setFault('refused chunks', undefined);
    this.board.setFault('refused chunks', notice);
  }

  private noticeOf(chunks: ChunkEntry[]): string | undefined {
    const [first] = chunks;
    if (!first) return undefined;
    const places = chunks.slice(0, LOCATIONS_LISTED).map(({ file, startLine }) => `${file.path}:${startLine}`);
    const more = chunks.length > LOCATIONS_LISTED ? ` and ${chunks.length - LOCATIONS_LISTED} more` : '';
    const [what, them] = chunks.length === 1 ? ['1 chunk', 'it'] : [`${chunks.length} chunks`, 'them'];
    const fault = `Set aside ${what} that the embedding model fails on (${this.reasons.get(first.key)})`;
    return `${fault}: ${places.join(', ')}${more}. Keywords still find ${them}, and the next start tries again.`;
  }
}
