import { isReadByOlderRules } from '../indexing/reading-rules';
import type { Catalog } from '../store/catalog';
import type { Snapshot } from '../store/store';
import { partOf, type LineRange, type Passage } from '../text/passage';
import type { Document } from '../workspace/workspace';
import type { IndexDetails, IndexStatus } from './index';

export function languagesOf({ files }: Catalog): IndexDetails['languages'] {
  const rows = new Map<string, IndexDetails['languages'][number]>();
  for (const { language, chunks } of files.filter(({ skipped }) => !skipped)) {
    const row = rows.get(language) ?? { language, files: 0, chunks: 0 };
    rows.set(language, { language, files: row.files + 1, chunks: row.chunks + chunks.length });
  }
  return [...rows.values()].sort((a, b) => b.chunks - a.chunks);
}

/** What a reader of results should know about the state of the index. */
export function progressNotices(status: IndexStatus, { catalog, meaning }: Snapshot, embeds: boolean): string[] {
  const manyFilesLeft = status.phase === 'keywords' && (status.progress?.total ?? Infinity) > 20;
  if (catalog.partial || manyFilesLeft)
    return ['Files are still being indexed, so some may be missing from the results.'];
  if (catalog.chunks.length === 0) {
    return status.phase === 'starting'
      ? ['Indexing has only just begun. Try again in a moment.']
      : ['This folder has no text to search. Add files, or check its ignore rules.'];
  }
  const percent = Math.floor((meaning?.share ?? 0) * 100);
  return embeds && percent < 99 ? [`The meaning pass is not finished (${percent}%), so results lean on keywords.`] : [];
}

/** Rows that an earlier release wrote are searched as they are, but may hold no calls. */
export function graphNotices({ files }: Catalog): string[] {
  const isBehind = files.some((file) => file.category === 'code' && isReadByOlderRules(file));
  return isBehind
    ? ['Some files were indexed by an earlier release. Their calls may be missing until they are read again.']
    : [];
}

/** Undefined when the range lies past the end. */
export function passageIn(path: string, { text, parts }: Document, range?: LineRange): Passage | undefined {
  const lines = text.replace(/\n$/, '').split('\n');
  const startLine = Math.max(1, range?.startLine ?? 1);
  const endLine = Math.min(lines.length, range?.endLine ?? lines.length);
  if (startLine > endLine) return undefined;
  const touched = (parts ?? [])
    .filter((part) => part.startLine <= endLine && startLine <= part.endLine)
    .map((part) => ({ startLine: part.startLine, endLine: part.endLine, ...partOf(part) }));
  const quoted = lines.slice(startLine - 1, endLine).join('\n');
  return {
    path,
    startLine,
    endLine,
    text: quoted,
    ...partOf(touched[0] ?? {}),
    ...(touched.length > 1 && { parts: touched }),
  };
}
