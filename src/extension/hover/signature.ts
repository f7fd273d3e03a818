// What a language server would show of a definition, read from its lines.
import type { SymbolDefinition } from '../../engine/index';
import type { LineRange, Passage } from '../../text/passage';

const MAX_LINES = 12;
const WIDEST_LINE = 200;
const LONGEST_DOC = 400;
const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const COMMENT_MARKS =
  /^\s*(?:\/\*+!?|\*+(?!\/)|\/\/[/!]?|#+|--+(?: \|)?|;+|%+|(?:@doc )?[ru]?(?:"""|'''))\s?|\s*(?:\*+\/|"""|''')\s*$/g;

export interface Signature {
  /** The definition without its body. */
  code: string;
  /** The first paragraph of its doc comment, on one line. Empty if it has none. */
  doc: string;
}

/** `whole` are the definition's lines, and `comments` the runs of comment lines in its file. */
export function signatureOf({ line, kind }: SymbolDefinition, whole: Passage, comments: LineRange[]): Signature {
  const lines = whole.text.split('\n');
  const linesOf = ({ startLine, endLine }: LineRange) =>
    lines.slice(Math.max(0, startLine - whole.startLine), endLine - whole.startLine + 1);
  const rest = linesOf({ startLine: line, endLine: whole.endLine });
  const head = headOf(rest, kind !== 'constant' && kind !== 'variable' && kind !== 'type');
  const below = comments.find(({ startLine }) => startLine === line + head.length);
  const docstring = below && /^\s*[ru]?["']/.test(linesOf(below)[0] ?? '') ? below : undefined;
  const comment = docstring ?? comments.findLast(({ endLine }) => endLine >= whole.startLine && endLine < line);
  const margin = Math.max(0, head[0]?.search(/\S/) ?? 0);
  const code = head.map((text) => text.replace(new RegExp(`^\\s{0,${margin}}`), '').slice(0, WIDEST_LINE)).join('\n');
  return { code, doc: comment ? firstParagraph(linesOf(comment)) : '' };
}

/** The definition's head: its lines up to the one on which all brackets are closed, cut where a body begins. */
function headOf(lines: string[], hasBody: boolean): string[] {
  let depth = 0;
  for (const [at, text] of lines.slice(0, MAX_LINES).entries()) {
    const bare = text.replace(STRING, (string) => ' '.repeat(string.length)).replace(/\s(?:#|\/\/)\s.*/, '');
    for (const { 0: mark, index } of bare.matchAll(/[()[\]]|(?<!interface)\{/g)) {
      if (mark !== '{') depth += '(['.includes(mark) ? 1 : -1;
      else if (depth <= 0 && hasBody) return [...lines.slice(0, at), text.slice(0, index).trimEnd()];
    }
    if (depth > 0) continue;
    const last = text.slice(0, bare.length).trimEnd();
    return [...lines.slice(0, at), hasBody ? last.replace(/(?::| do)$/, '') : last.replace(/\{$/, '{ … }')];
  }
  return [...lines.slice(0, MAX_LINES), '…'];
}

function firstParagraph(lines: string[]): string {
  const text = lines.map((line) => line.replace(COMMENT_MARKS, '').trim()).join('\n');
  const [paragraph = ''] = text
    .replace(/<\/?summary>/g, '')
    .trim()
    .split(/\n\n|\n(?=@\w|:\w[\w ]*:(?!`))/);
  const line = paragraph.replace(/:\w+:(?=`)/g, '').replace(/\s+/g, ' ');
  return line.length > LONGEST_DOC ? `${line.slice(0, LONGEST_DOC)}…` : line;
}
