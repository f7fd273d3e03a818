import type { Catalog } from '../store/catalog';
import type { StoredChunk } from '../store/records';
import type { LineRange } from '../text/passage';

/** The runs of lines that hold only a comment or a docstring, in order. */
export async function commentsIn(path: string, catalog: Catalog): Promise<LineRange[]> {
  const file = catalog.byPath.get(path);
  const runs: LineRange[] = [];
  for (const comment of (await catalog.fetch(file?.category === 'code' ? file.chunks : [])).flatMap(commentsOf)) {
    const last = runs.at(-1);
    if (last && comment.startLine <= last.endLine + 1) last.endLine = comment.endLine;
    else runs.push(comment);
  }
  return runs;
}

/** A string that shares a line with code is a value. One that stands alone is a docstring. */
function commentsOf({ text, startLine, inert }: StoredChunk): LineRange[] {
  const lineAt = (offset: number) => startLine + text.slice(0, offset).split('\n').length - 1;
  const comments: LineRange[] = [];
  for (let at = 0; at < inert.length; at += 2) {
    const start = inert[at] ?? 0;
    const end = text.slice(0, inert[at + 1]).trimEnd().length;
    const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
    const after = text.slice(end).split('\n', 1)[0] ?? '';
    if (/^\s*[a-z]{0,2}["']*$/i.test(before) && /^["']*\s*$/.test(after))
      comments.push({ startLine: lineAt(start), endLine: lineAt(end) });
  }
  return comments;
}
