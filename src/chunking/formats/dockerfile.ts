import type { Layout } from '../layout';
import type { Lines } from '../lines';
import { hashComments, statementLayout, type Defined, type Statement } from './statements';

const CONTENT = /^\s*[^\s#]/;
/** As a shell splits them: quotes and backslashes keep spaces within a word. */
const WORD = /(?:[^\s"'\\]+|\\[^]|".*?(?:(?<!\\)(?:\\\\)*"|$)|'[^']*'?){1,1000}/g;
const NAME = /^\w{1,200}/;
const HEREDOC = /^\d?<<-?(["']?)([a-z_][\w.-]*)\1$/i;

interface Word {
  text: string;
  line: number;
}

export function dockerfile(lines: Lines): Layout {
  const statements: Statement[] = [];
  let stage: Statement | undefined;
  for (let row = 0; row < lines.count; row++) {
    if (!CONTENT.test(lines.at(row))) continue;
    const firstRow = row;
    const instruction = instructionAt(lines, row);
    const [first, ...words] = instruction.words;
    const keyword = first?.text.toUpperCase() ?? '';
    row = /^(?:RUN|COPY|ADD|ONBUILD)$/.test(keyword)
      ? heredocsEnd(lines, instruction.lastRow, words)
      : instruction.lastRow;
    const statement = { firstRow, lastRow: row, defines: definedBy(keyword, words) };
    statements.push(statement);
    // A stage lasts until the next `FROM`.
    if (keyword === 'FROM') stage = statement;
    if (stage) stage.endLine = row + 1;
  }
  return statementLayout(lines, statements, hashComments(lines));
}

/** An instruction goes on after a backslash, past comments and blank lines. */
function instructionAt(lines: Lines, firstRow: number): { words: Word[]; lastRow: number } {
  let [source, lastRow] = ['', firstRow];
  for (let row = firstRow, goesOn = true; goesOn && row < lines.count; row++) {
    const line = lines.at(row);
    let kept = '';
    if (CONTENT.test(line)) {
      lastRow = row;
      goesOn = line.trimEnd().endsWith('\\');
      kept = goesOn ? line.trimEnd().slice(0, -1) : line;
    }
    // Padded, so that an offset still tells the row.
    source += kept.padEnd(line.length + 1);
  }
  const words = Array.from(source.matchAll(WORD), ({ 0: text, index }) => ({
    text,
    line: lines.rowAt(lines.start(firstRow) + index) + 1,
  }));
  return { words, lastRow };
}

/** The last row of the heredocs that the words open, whose bodies follow `row`. */
function heredocsEnd(lines: Lines, row: number, words: Word[]): number {
  for (const { text } of words) {
    const terminator = HEREDOC.exec(text)?.[2];
    if (!terminator) continue;
    while (row + 1 < lines.count) if (lines.at(++row).trim() === terminator) break;
  }
  return row;
}

function definedBy(keyword: string, words: Word[]): Defined[] {
  const named = (some: Word[], pattern: RegExp, kind: Defined['kind']) =>
    some.flatMap(({ text, line }) => {
      const name = pattern.exec(text)?.[0];
      return name ? [{ name, kind, line }] : [];
    });
  if (keyword === 'FROM') {
    return named(
      words.filter((_, index) => /^as$/i.test(words[index - 1]?.text ?? '')),
      /^[\w.-]{1,200}/,
      'module',
    );
  }
  if (keyword !== 'ARG' && keyword !== 'ENV') return [];
  // In `ENV NAME some words`, all the rest is the value.
  if (keyword === 'ENV' && !words[0]?.text.includes('=')) return named(words.slice(0, 1), NAME, 'variable');
  // A template's `ARG A=<%= b %>` has words that are no names.
  const isPlain = words.every(({ text }) => NAME.test(text));
  return named(words, isPlain ? NAME : /^\w{1,200}(?==)/, 'variable');
}
