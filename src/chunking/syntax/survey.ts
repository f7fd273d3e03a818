import type { Node } from 'web-tree-sitter';
import type { Grammar } from '../grammars/grammar';
import type { Lines } from '../lines';

export interface Span {
  start: number;
  end: number;
}

export interface Survey {
  /** Nodes that may define a name or open a local scope, outermost first. */
  candidates: Node[];
  /** Comments and the text of strings, in order and without overlap. */
  inert: Span[];
  /** Comments and doc strings, in order. */
  comments: (Span & { docString?: true })[];
  /** By row, whether it holds only a comment or a decorator, and so belongs to what follows. */
  leading: Uint8Array;
}

type Role = 'comment' | 'string' | 'interpolation' | 'preamble' | 'candidate';

function rolesOf(grammar: Grammar): Map<string, Role> {
  const lists: [Role, string | undefined][] = [
    ['candidate', Object.keys({ ...grammar.definitions, ...grammar.outerDefinitions }).join(' ')],
    ['candidate', grammar.closures],
    ['comment', grammar.comments],
    ['string', grammar.strings],
    ['interpolation', grammar.interpolations],
    ['preamble', grammar.preambles],
  ];
  return new Map(lists.flatMap(([role, types]) => types?.split(' ').map((type) => [type, role] as const) ?? []));
}

/** Collects all that is needed of a tree in one walk, which runs within WebAssembly. */
export function survey(root: Node, grammar: Grammar, lines: Lines): Survey {
  const roles = rolesOf(grammar);
  const result: Survey = { candidates: [], inert: [], comments: [], leading: new Uint8Array(lines.count) };
  const inert = inertCollector(result.inert);
  for (const node of root.descendantsOfType([...roles.keys()])) {
    const role = roles.get(node.type);
    // A keyword can have the type of a node: `class`, `string`.
    if (!role || !node.isNamed) continue;
    if (role === 'candidate') {
      result.candidates.push(node);
      continue;
    }
    const span = { start: node.startIndex, end: node.endIndex };
    const row = node.startPosition.row;
    if (role !== 'preamble') inert.enter(span, role !== 'interpolation');
    if (role === 'comment' && span.start >= (result.comments.at(-1)?.end ?? 0)) result.comments.push(span);
    if (role === 'comment' || role === 'preamble') markLeading(result.leading, lines, span, row, role);
    if (
      role === 'string' &&
      grammar.docString?.test(lines.text.slice(lines.start(row), span.start + 4).slice(0, 200))
    ) {
      if (span.start >= (result.comments.at(-1)?.end ?? 0)) result.comments.push({ ...span, docString: true });
    }
  }
  inert.enter({ start: Infinity, end: Infinity }, false);
  return result;
}

function markLeading(leading: Uint8Array, lines: Lines, { start, end }: Span, row: number, role: Role): void {
  const before = lines.text.slice(lines.contentStart(row), start);
  if (before && !(role === 'preamble' && /^(?:@|template\s*$)/.test(before))) return;
  const lastRow = lines.lastRowBefore(end);
  const codeFollows = /^\s*(?!\/\/|#)\S/.test(lines.text.slice(end, lines.end(lastRow)));
  leading.fill(1, row, codeFollows ? lastRow : lastRow + 1);
}

/** Flattens strings within interpolations within strings. Spans must be entered outermost first. */
function inertCollector(spans: Span[]) {
  const open: { end: number; inert: boolean }[] = [];
  let position = 0;
  const advance = (to: number) => {
    if (open.at(-1)?.inert && to > position) spans.push({ start: position, end: to });
    position = Math.max(position, to);
  };
  return {
    enter({ start, end }: Span, inert: boolean) {
      for (let top = open.at(-1); top && top.end <= start; top = open.at(-1)) {
        advance(top.end);
        open.pop();
      }
      advance(start);
      open.push({ end, inert });
    },
  };
}
