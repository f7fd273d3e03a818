import type { SymbolKind } from '../chunk';
import type { Layout } from '../layout';
import type { Lines, Span } from '../lines';
import { sqlTokens } from './sql-tokens';
import { statementLayout, type Defined, type Statement } from './statements';

const CREATE =
  /^create\s+(?:[\w=]+\s+){0,4}?(table|view|function|procedure|trigger|index|type|domain|sequence|schema)\s+(?:concurrently\s+)?(?:if\s+not\s+exists\s+)?(?!on\s)((?:[\p{L}\w$.]|"[^"\n]+"|`[^`\n]+`|\[[^\]\n]+\])+)/iu;
/** What MySQL puts between `CREATE` and the kind of thing. */
const MYSQL_CLAUSES = /\b(?:(?:algorithm|definer)\s*=\s*|sql\s+security\s+)\S+\s+/gi;
const KINDS: Record<string, SymbolKind> = {
  function: 'function',
  procedure: 'function',
  trigger: 'function',
  index: 'variable',
  sequence: 'variable',
  schema: 'module',
};

export function sql(lines: Lines): Layout {
  const [comments, inert]: [Span[], Span[]] = [[], []];
  const statements: Statement[] = [];
  let current: Statement | undefined;
  let bodyQuote: string | undefined;
  let delimiter = ';';
  for (const { text: token, start, end, kind } of sqlTokens(lines.text)) {
    if (kind !== 'code') inert.push({ start, end });
    if (kind === 'comment') {
      comments.push({ start, end });
      continue;
    }
    const row = lines.rowAt(start);
    const newDelimiter = current ? undefined : /^delimiter\s+(\S+)/i.exec(token)?.[1];
    if (newDelimiter) {
      delimiter = newDelimiter;
      statements.push({ firstRow: row, lastRow: row, defines: [] });
      continue;
    }
    const atMargin = lines.start(row) === start;
    const inBody = bodyQuote !== undefined || (delimiter !== ';' && isRoutine(current));
    if (!current || (atMargin && !inBody && /^create$/i.test(token))) {
      // What is indented, or an `END`, still belongs to the `BEGIN` block of a routine.
      const previous = statements.at(-1);
      const continues =
        !current && previous && delimiter === ';' && isRoutine(previous) && (!atMargin || /^end$/i.test(token));
      current = continues
        ? previous
        : { firstRow: row, lastRow: row, defines: created(lines.text.slice(start, start + 240)) };
      if (!continues) statements.push(current);
    }
    current.lastRow = lines.lastRowBefore(end);
    if (delimiter === ';' && /^\$\w*\$$/.test(token))
      bodyQuote = bodyQuote === token ? undefined : (bodyQuote ?? token);
    else if (!bodyQuote && (lines.text.endsWith(delimiter, end) || (atMargin && /^go$/i.test(token))))
      current = undefined;
  }
  return statementLayout(lines, statements, comments, inert);
}

function isRoutine(statement: Statement | undefined): boolean {
  return statement?.defines[0]?.kind === 'function';
}

function created(statement: string): Defined[] {
  const [, what = '', path = ''] = CREATE.exec(statement.replace(MYSQL_CLAUSES, '')) ?? [];
  const container = path.replace(/["`[\]]/g, '').split('.');
  const name = container.pop();
  return name ? [{ name, container, kind: KINDS[what.toLowerCase()] ?? 'type' }] : [];
}
