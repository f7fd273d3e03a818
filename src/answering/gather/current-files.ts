import type { Index } from '../../engine/index';
import { extractedFormatOf } from '../../text/extracted';
import type { LineRange, Passage } from '../../text/passage';
import { linesWithin, withoutRepeats } from './passages';
import { relocate } from '../citations/relocate';

/** An unsaved edit of up to this many lines is added to the passages of its file, because no search can find it yet. */
const LONGEST_EDIT_LINES = 80;

/** The indexed files as the user sees them, unsaved edits included. No other file can be read through it. */
export class CurrentFiles {
  constructor(
    readonly index: Index,
    private readonly unsavedText: (path: string) => string | undefined = () => undefined,
    readonly unsavedPaths: () => string[] = () => [],
  ) {}

  async read(path: string, range?: LineRange): Promise<Passage | undefined> {
    const unsaved = this.unsaved(path);
    if (!unsaved) return this.index.read(path, range);
    if ((await this.index.allowed([path])).length === 0) return undefined;
    if (!range) return unsaved;
    return range.startLine > unsaved.endLine ? undefined : linesWithin(unsaved, range);
  }

  /** Passages of the index, with the text that the editor has for them. */
  async withEdits(passages: Passage[]): Promise<Passage[]> {
    const current: Passage[] = [];
    const seen = new Set<string>();
    for (const passage of passages) {
      const unsaved = this.unsaved(passage.path);
      if (!unsaved) {
        current.push(passage);
        continue;
      }
      const range = relocate(passage, passage, unsaved.text) ?? passage;
      if (range.startLine <= unsaved.endLine) current.push(linesWithin({ ...passage, ...unsaved }, range));
      if (!seen.has(passage.path)) current.push(...editOf(await this.index.read(passage.path), unsaved));
      seen.add(passage.path);
    }
    return withoutRepeats(current);
  }

  /**
   * Returns the line ranges of a file's comments. A file with unsaved edits gets none, because the index knows only the
   * saved text.
   */
  async commentsIn(path: string): Promise<LineRange[]> {
    return this.unsaved(path) ? [] : this.index.comments(path);
  }

  async locate(source: Passage, cited: Partial<LineRange> = {}): Promise<LineRange | undefined> {
    const file = await this.read(source.path);
    const { startLine = source.startLine, endLine = source.endLine } = cited;
    return file && relocate(source, { startLine, endLine }, file.text);
  }

  private unsaved(path: string): Passage | undefined {
    // The lines of a notebook or a diagram are those of its extracted text, not of the source that an editor holds.
    const text = extractedFormatOf(path) ? undefined : this.unsavedText(path);
    if (text === undefined) return undefined;
    const lines = text.replace(/^\uFEFF|(\r\n?|\n)$/g, '').split(/\r\n?|\n/);
    return { path, startLine: 1, endLine: lines.length, text: lines.join('\n') };
  }
}

function editOf(saved: Passage | undefined, unsaved: Passage): Passage[] {
  const [before, after] = [saved?.text.replace(/\n$/, '').split('\n') ?? [], unsaved.text.split('\n')];
  const head = after.findIndex((line, place) => line !== before[place]);
  const tail = after.findLastIndex((line, place) => line !== before[place + before.length - after.length]);
  if (head < 0 || tail < head || tail - head >= LONGEST_EDIT_LINES) return [];
  return [linesWithin(unsaved, { startLine: head + 1, endLine: tail + 1 })];
}
