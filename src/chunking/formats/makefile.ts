import type { Layout } from '../layout';
import type { Lines } from '../lines';
import { hashComments, statementLayout, type Defined, type Statement } from './statements';

const VARIABLE = /^\s*(?:(?:export|override) +){0,2}([\w.-]{1,200})\s*(?::{1,3}|[?!])?=/;
const DEFINE = /^\s*(?:(?:export|override) +){0,2}define +([^\s:=?+]{1,200})/;
const CONDITIONAL = /^\s*(?:ifn?def|ifn?eq|else|endif)(?![\w.:-])/;
const RULE = /^(?!(?:vpath|include|export) +[^\s:])([^:=#]*):(?!:*=)/;
const TARGET = /^\w[\w./-]{0,200}$/;

export function makefile(lines: Lines): Layout {
  const statements: Statement[] = [];
  /** The rule that a line with a tab belongs to. Blank lines, comments and conditionals do not end its recipe. */
  let rule: Statement | undefined;
  for (let row = 0; row < lines.count; row++) {
    const line = lines.at(row);
    const inRecipe = rule && line.startsWith('\t');
    if (!(inRecipe ? /\S/ : /^\s*[^\s#]/).test(line)) continue;
    const firstRow = row;
    row = continuedTo(lines, row);
    if (rule && inRecipe) {
      statements.length = statements.lastIndexOf(rule) + 1;
      rule.lastRow = row;
      continue;
    }
    const [variable, macro] = [VARIABLE, DEFINE].map((pattern) => pattern.exec(line)?.[1]);
    if (macro) row = endOfMacro(lines, row);
    const statement: Statement = { firstRow, lastRow: row, defines: [] };
    statements.push(statement);
    if (CONDITIONAL.test(line)) continue;
    const head = macro ? undefined : RULE.exec(lines.text.slice(lines.start(firstRow), lines.end(row)))?.[1];
    rule = head === undefined ? undefined : statement;
    if (variable) statement.defines = [{ name: variable, kind: 'variable' }];
    else if (macro && /^[\w.-]+$/.test(macro)) statement.defines = [{ name: macro, kind: 'macro' }];
    // An indented line with a colon is often a command and not a rule, in the dialects that accept spaces for a tab.
    else if (head && /^\S/.test(head)) statement.defines = targetsOf(head, firstRow);
  }
  return statementLayout(lines, statements, hashComments(lines));
}

/** The last row of a line that goes on after a backslash. */
function continuedTo(lines: Lines, row: number): number {
  while (row + 1 < lines.count && lines.at(row).trimEnd().endsWith('\\')) row++;
  return row;
}

function endOfMacro(lines: Lines, row: number): number {
  for (let depth = 1; depth > 0 && row + 1 < lines.count;) {
    const line = lines.at(++row);
    if (/^\s*endef\b/.test(line)) depth--;
    else if (!line.startsWith('\t') && DEFINE.test(line)) depth++;
  }
  return row;
}

function targetsOf(head: string, firstRow: number): Defined[] {
  // The words after `$(function ` are its arguments.
  const [plain = ''] = head.split(/\$[({][\w-]*\s/, 1);
  return plain.split('\n').flatMap((text, index) =>
    text
      .split(/\s+/)
      .filter((name) => TARGET.test(name))
      .map((name): Defined => ({ name, kind: 'function', line: firstRow + index + 1 })),
  );
}
