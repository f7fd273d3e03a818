import type { Attachment } from '../../answering/answer';
import type { LineRange } from '../../text/passage';
import type { ChatDependencies } from './dependencies';

/** Where lines of a saved file are in its editor, whose unsaved edits may have moved them. */
export async function currentLines(path: string, saved: LineRange, { indexes, answerer }: ChatDependencies) {
  const { startLine, endLine } = saved;
  const passage = await indexes.index.read(path, { startLine, endLine });
  return (passage && (await (await answerer.assistant()).locate(passage))) ?? { startLine, endLine };
}

/** A symbol is attached by its name: its lines may have moved since it was picked, or since an earlier answer. */
export async function withCurrentLines(attachment: Attachment, dependencies: ChatDependencies): Promise<Attachment> {
  if (attachment.kind !== 'selection' || !attachment.symbol) return attachment;
  const { path, startLine } = attachment;
  const [nearest = attachment] = (await dependencies.indexes.index.definitions(attachment.symbol))
    .filter((definition) => definition.path === path)
    .sort((a, b) => Math.abs(a.startLine - startLine) - Math.abs(b.startLine - startLine));
  return { ...attachment, ...(await currentLines(path, nearest, dependencies)) };
}
