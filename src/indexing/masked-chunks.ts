import type { Catalog } from '../store/catalog';
import type { StoredChunk } from '../store/records';
import { maskExcerpt, withFiles } from '../text/mask';

/** The chunks, each masked by the text of its whole file as the index holds it. */
export async function maskedChunks(chunks: StoredChunk[], catalog: Catalog): Promise<StoredChunk[]> {
  const read = async (path: string) => ({ text: textOf(await catalog.fetch(catalog.byPath.get(path)?.chunks ?? [])) });
  const files = chunks.map(({ file }) => ({ path: file.path }));
  const masking = await withFiles({}, files, { read });
  return chunks.map((chunk) => ({ ...chunk, text: maskExcerpt({ ...chunk, path: chunk.file.path }, masking).text }));
}

/** Only blank lines lie between chunks, and chunks that share a line are the parts of an overlong one. */
function textOf(chunks: StoredChunk[]): string {
  const gapBefore = (startLine: number, at: number) => Math.max(0, startLine - (chunks[at - 1]?.endLine ?? 1));
  return chunks.map(({ startLine, text }, at) => '\n'.repeat(gapBefore(startLine, at)) + text).join('');
}
