import type { LineRange, Passage } from '../text/passage';
import type { Term } from './claim';

/** Scripts without spaces are read by the character. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\d_])+/gu;

export function exactWordsOf(text: string): string[] {
  return text.normalize().match(WORD) ?? [];
}

/** Whether `written` is the path, or its last parts. */
export function namesPath(written: string, path: string): boolean {
  const tail = written.replace(/^\.?\//, '');
  return path.endsWith(tail) && !/[\w.-]/.test(path.at(-tail.length - 1) ?? '');
}

/** A source as a row of whole words, so that spacing, line breaks and comment marks do not hide a quotation. */
export class SourceWords {
  private readonly words: string[] = [];
  private readonly lines: number[] = [];
  private readonly folded: string[];

  constructor(readonly source: Passage) {
    source.text.split('\n').forEach((line, offset) => {
      for (const word of exactWordsOf(line)) {
        this.words.push(word);
        this.lines.push(source.startLine + offset);
      }
    });
    this.folded = this.words.map((word) => word.toLowerCase());
  }

  /** Every place where the words stand in a row. Case counts, but not in a quotation. */
  find(text: string, kind: Term['kind'] = 'code'): LineRange[] {
    const [own, wanted] =
      kind === 'quotation' ? [this.folded, exactWordsOf(text.toLowerCase())] : [this.words, exactWordsOf(text)];
    const places: LineRange[] = [];
    for (let start = own.indexOf(wanted[0] ?? ''); start >= 0; start = own.indexOf(wanted[0] ?? '', start + 1)) {
      if (!wanted.every((word, offset) => own[start + offset] === word)) continue;
      places.push({ startLine: this.lines[start] ?? 0, endLine: this.lines[start + wanted.length - 1] ?? 0 });
    }
    return places;
  }

  /**
   * Whether the text or the path has the word, ignoring case. `Client` of `Client.send` may be far above the passage,
   * in `_client.py`.
   */
  mentions(word: string): boolean {
    const bare = (text: string) => text.toLowerCase().replace(/[_-]/g, '');
    const inPath = this.source.path.split(/[/.]/).some((part) => bare(part) === bare(word));
    return inPath || this.folded.includes(word.toLowerCase());
  }
}
