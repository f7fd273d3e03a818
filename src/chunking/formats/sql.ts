import type { SymbolKind } from '../chunk';
import type { Layout } from '../layout';
import type { Lines, Span } from '../lines';
import { ofStatements, type Statement } from './statements';

/** Comments, strings, the quotes around a function's body, and what may end a statement. */
const TOKENS = /--.*|\/\*[^]*?(?:\*\/|$(?![^]))|'[^']*'?|\$\w{0,30}\$|;|^GO$|\S[^\s;'$/-]*/gim;
const CREATE =
  /^create\s+(?:[\w=]+\s+){0,4}?(table|view|function|procedure|trigger|index|type|domain|sequence|schema)\s+(?:concurrently\s+)?(?:if\s+not\s+exists\s+)?(?!on\s)((?:[\p{L}\w$.]|"[^"\n]+"|`[^`\n]+`|\[[^\]\n]+\])+)/iu;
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
  for (const { 0: token, index: start } of lines.text.matchAll(TOKENS)) {
    const span = { start, end: start + token.length };
    if (/^(?:--|\/\*|')/.test(token)) inert.push(span);
    if (/^(?:--|\/\*)/.test(token)) {
      comments.push(span);
      continue;
    }
    const row = lines.rowAt(start);
    const atMargin = lines.start(row) === start;
    if (!current || (atMargin && !bodyQuote && /^create$/i.test(token))) {
      // What is indented, or an `END`, still belongs to the `BEGIN` block of a routine.
      const previous = statements.at(-1);
      const continues = !current && previous?.defines?.kind === 'function' && (!atMargin || /^end$/i.test(token));
      current = continues
        ? previous
        : { firstRow: row, lastRow: row, defines: created(lines.text.slice(start, start + 240)) };
      if (!continues) statements.push(current);
    }
    current.lastRow = lines.lastRowBefore(span.end);
    if (/^\$\w*\$$/.test(token)) bodyQuote = bodyQuote === token ? undefined : (bodyQuote ?? token);
    else if (!bodyQuote && (token === ';' || (atMargin && /^go$/i.test(token)))) current = undefined;
  }
  return ofStatements(lines, statements, comments, inert);
}

function created(statement: string): Statement['defines'] {
  const [, what = '', path = ''] = CREATE.exec(statement) ?? [];
  const container = path.replace(/["`[\]]/g, '').split('.');
  const name = container.pop();
  return name ? { name, container, kind: KINDS[what.toLowerCase()] ?? 'type' } : undefined;
}
